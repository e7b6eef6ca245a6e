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
  timeout: 1m 30s
  buffer: 8 MiB
  spill_dir: .
