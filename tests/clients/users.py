"""Calls examples/axum_server through the client that openapi-python-client made."""

import io
import os

from client import Client
from client.api.default import create, list_, set_avatar, update
from client.models import OutputUser, PatchUser, Picture, Problem, Registration
from client.types import File

api = Client(base_url=os.environ["BASE_URL"], raise_on_unexpected_status=True)

user = create.sync(client=api, body=Registration(name="grace", email="grace@example.com", age=45))
assert isinstance(user, OutputUser) and user.id > 2**31, user

problem = create.sync(client=api, body=Registration(name="a", email="nobody"))
assert isinstance(problem, Problem), problem
assert [(issue.path, issue.code) for issue in problem.issues] == [("name", "too_short"), ("email", "email")]
assert problem.issues[0].params["min"] == 3

patched = update.sync(user.id, client=api, body=PatchUser(age=None, newsletter=True))
assert (patched.id, patched.age, patched.newsletter) == (user.id, None, True), patched

picture = Picture(file=File(payload=io.BytesIO(b"\x89PNG\xff"), file_name="a.png", mime_type="image/png"))
uploaded = set_avatar.sync(user.id, client=api, body=picture)
assert uploaded.avatar_size == 5, uploaded

assert list_.sync(client=api).users[-1] == uploaded
