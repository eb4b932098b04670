Animal[s]:
- has legs as number
Dog[s]:
- inherits from Animal
