server:
  prot: 8081
database:
  connections: 64
  timeout: 5s
