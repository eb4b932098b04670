Roles:
- keeper

Rules for Users:
- anyone can create User
- users can read own User
- users can edit own User
- keepers can read any User
- keepers can edit any User

Field Rules for Users:
- only keepers can edit is trusted
- only keepers can set is trusted

Rules for Tools:
- anyone can read Tools where is listed is true
- keepers can create, read and edit Tools
- keepers can delete Tools where Tool has no Loans

Rules for Labels:
- anyone can read Labels
- keepers can create and delete Labels

Rules for Loans:
- users can create own Loans where Tool is listed is true
- users can read own Loans
- users can delete own Loans where created at is within 10 minutes
- keepers can read any Loan
- keepers can edit any Loan
