Sale[s]:
- has code as text and unique, collated as "POSIX"
- index lower code: `(lower(code))`
