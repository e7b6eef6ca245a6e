name: Café backend
server:
  host: 127.0.0.1
  port: 8080
  origins:
    - https://example.com
database:
  user: shop
  password: correct horse battery
  pool_size: 16
