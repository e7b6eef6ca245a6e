"""Calls examples/booking through the client that openapi-python-client made."""

import os
from datetime import date

from client import AuthenticatedClient
from client.api.default import create, read, update
from client.models import Booking, Failure, Line, Money, OutputBooking, PatchBooking, PatchMoney, Status

api = AuthenticatedClient(base_url=os.environ["BASE_URL"], token="bo", raise_on_unexpected_status=True)


def stay(line):
    deposit = Money(amount="49.50", currency="EUR")
    return Booking(check_in=date(2999, 1, 1), check_out=date(2999, 1, 3), deposit=deposit, lines=[line])


booking = create.sync(client=api, body=stay(Line(room=1, guests=2)))
assert isinstance(booking, OutputBooking), booking
assert (booking.deposit.amount, booking.status, booking.check_in) == ("49.50", Status.REQUESTED, date(2999, 1, 1))

failure = create.sync(client=api, body=stay(Line(room=3_000_000_000, guests=5)))
assert isinstance(failure, Failure), failure
faults = [(fault.field, fault.code) for fault in failure.faults]
assert faults == [("/lines/0/room", "no_such_room"), ("/lines/0/guests", "too_large")], faults

patched = update.sync(booking.id, client=api, body=PatchBooking(deposit=PatchMoney(amount="99"), note="late"))
assert (patched.deposit, patched.note) == (Money(amount="99", currency="EUR"), "late"), patched

assert read.sync(booking.id, client=api) == patched
