Enum Mood:
- glad
Item[s]:
- has mood as Mood
