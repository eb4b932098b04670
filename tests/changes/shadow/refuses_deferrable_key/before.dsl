Seat[s]:
- has place as number
- unique on (place), deferrable
