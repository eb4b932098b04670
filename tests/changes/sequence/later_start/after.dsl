Sequence Fresh:
- counts from 100
Sequence Used:
- counts from 100
Sequence Behind:
- counts at least 100
