Enum Mood:
- happy, renamed from glad
- sad
Domain Feeling:
- based on Mood, default happy
User[s]:
- has feels as Feeling, default happy
