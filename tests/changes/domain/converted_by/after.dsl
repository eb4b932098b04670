Domain Amount:
- based on big number
Price[s]:
- has amount as Amount, converted by `amount * 100`
