Validate User:
- email must be valid email format
- name must be between 2 and 80 characters, enforced in database

Validate Tool:
- deposit must be between 0 and 500 if provided, enforced in database

Cross-field Validation:
- Loan created at must be before Loan due at

Rate Limiting Validation:
- User can create at most 5 Loans per day

Custom Business Rules:
- A member with an overdue Loan cannot borrow another Tool
