Sale[s]:
- has code as text and unique, collated as "C"
- index lower code: `(lower(code))`
