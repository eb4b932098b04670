Track for all endpoints:
- request count
- response time

Track for Loans:
- create count

Alert when:
- error rate exceeds 2 percent
- response time exceeds 800 milliseconds

Alert for Loans:
- create rate exceeds 30 per minute
