## A service.

pool:
  ## Connections.
  ## Integer, by default 0. Must be at most 100.
  # size: 0

## Shown in `a|b` and <b>logs</b>.
##
## [evil]
## Required string. Must not be empty. Must be at most 20 characters long. Must match the pattern ^a|`b`$.
# name: ""

## String, with a default. Secret.
# token: ""

## String, by default "\"hi\"\n\u007F".
# "a.b": "\"hi\"\n\u007F"

## Optional list of strings. Deprecated: use `peers`. Each must be a valid host name, or must be a valid IP address.
# hosts: []

## List of tables, by default [].
# peers:
  # -
    ## Required integer.
    # port: 0

## Table of tables, by default {}.
# pools:
  # NAME:
    ## Connections.
    ## Integer, by default 0. Must be at most 100.
    # size: 0

store:
  ## Required string. Must be one of "memory", "disk".
  # kind: ""

  ## Required string. Only if kind is "disk".
  # path: ""

## A service.
## Optional table.
# fallback: {}
