name: Café backend
server:
  host: 127.0.0.1
  port: http
database:
  password: hunter2
  pool_size: 0
  timeout: soon
