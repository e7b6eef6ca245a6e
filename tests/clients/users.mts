// Calls examples/axum_server through the types that openapi-typescript made.

import assert from "node:assert/strict";
import createClient from "openapi-fetch";
import type { components, paths } from "./api.js";

const api = createClient<paths>({ baseUrl: process.env.BASE_URL });

const created = await api.POST("/users", { body: { name: "ada", email: "ada@example.com", age: 36 } });
const id: number = created.data!.id;
assert.ok(id > 2 ** 31);
// A response has each field, though a request may leave this one out.
const newsletter: boolean = created.data!.newsletter;
assert.equal(newsletter, false);

const refused = await api.POST("/users", { body: { name: "a", email: "nobody" } });
const expected: components["schemas"]["Problem"]["issues"][number]["params"] = { min: 3 };
const issues = refused.error!.issues;
assert.deepEqual(issues.map((issue) => [issue.path, issue.code]), [["name", "too_short"], ["email", "email"]]);
assert.equal(issues[0].params.min, expected.min);

const patched = await api.PATCH("/users/{id}", {
  params: { path: { id } },
  headers: { "content-type": "application/merge-patch+json" },
  body: { age: null, newsletter: true },
});
assert.deepEqual([patched.data!.id, patched.data!.age, patched.data!.newsletter], [id, null, true]);

const uploaded = await api.PUT("/users/{id}/avatar", {
  params: { path: { id } },
  // openapi-typescript has `string` for every file.
  body: { file: "12345" },
  bodySerializer({ file }) {
    const form = new FormData();
    form.set("file", new Blob([file], { type: "image/png" }), "a.png");
    return form;
  },
});
assert.equal(uploaded.data!.avatar_size, 5);

const listed = await api.GET("/users", { params: { query: { size: 1 } } });
assert.deepEqual(listed.data!.users, [uploaded.data]);
