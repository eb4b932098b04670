Animal[s]:
- has legs as big number
Dog[s]:
- inherits from Animal
