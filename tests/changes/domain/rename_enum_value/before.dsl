Enum Mood:
- glad
- sad
Domain Feeling:
- based on Mood, default glad
User[s]:
- has feels as Feeling, default glad
