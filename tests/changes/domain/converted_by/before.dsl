Domain Amount:
- based on decimal
Price[s]:
- has amount as Amount
