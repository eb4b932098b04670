Rate limit:
- 600 requests per minute per ip address

Rate limit for Loans:
- 5 creates per minute per ip address

CORS:
- allow origins: https://tools.example.org
- allow methods: GET, POST, PATCH, DELETE
- allow headers: Authorization, Content-Type
- max age: 3600

Pagination:
- default limit: 25
- max limit: 200

Query parameters for Tools:
- is listed as boolean
- name as text contains
- deposit as number range

Security headers:
- X-Content-Type-Options: nosniff

Response compression:
- enable for responses larger than 2 kilobytes
- supported formats: gzip

Request size limits:
- max body size: 64 kilobytes
