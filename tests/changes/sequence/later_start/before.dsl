Sequence Fresh:
- counts
Sequence Used:
- counts
Sequence Behind:
- counts
