server:
  prot: 8081
  workers: 4
database:
  timeout: 5s
