"""What openapi-python-client makes of the types in tests/suite/other_tools."""

from client.models import FlatInternalAt, FlatInternalAtKind, Holder, InternalCreditCard, Money, OutputSkips

sent = {
    "payment": {"kind": "credit-card", "number": "1234"},
    "level": "Low",
    "shapes": [{"t": "Unit"}, {"t": "Named", "c": {"point": {"x": 1}}}],
    "id": 3_000_000_000,
}
holder = Holder.from_dict(sent)
assert isinstance(holder.payment, InternalCreditCard), holder
assert holder.to_dict() == sent

flat = {"name": "a", "kind": "at", "x": 1}
assert FlatInternalAt.from_dict(flat) == FlatInternalAt(name="a", kind=FlatInternalAtKind.AT, x=1)
assert Money.__annotations__["amount"] in (str, "str")
assert OutputSkips.from_dict({"id": 1}).id == 1
