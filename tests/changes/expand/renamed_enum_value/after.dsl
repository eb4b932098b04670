Enum Mood:
- happy, renamed from glad
Item[s]:
- has mood as Mood
