Seat[s]:
- has place as big number
- unique on (place), deferrable
