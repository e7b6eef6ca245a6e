// Calls examples/booking through the types that openapi-typescript made.

import assert from "node:assert/strict";
import createClient from "openapi-fetch";
import type { paths } from "./api.js";

const api = createClient<paths>({ baseUrl: process.env.BASE_URL, headers: { authorization: "Bearer ada" } });
const stay = { checkIn: "2999-01-01", checkOut: "2999-01-03", deposit: { amount: "49.50", currency: "EUR" } };

const created = await api.POST("/bookings", { body: { ...stay, lines: [{ room: 1, guests: 2 }] } });
const id: number = created.data!.id;
const amount: string = created.data!.deposit.amount;
assert.deepEqual([amount, created.data!.status], ["49.50", "requested"]);

const refused = await api.POST("/bookings", { body: { ...stay, lines: [{ room: 3_000_000_000, guests: 5 }] } });
assert.deepEqual(
  refused.error!.faults.map((fault) => [fault.field, fault.code]),
  [["/lines/0/room", "no_such_room"], ["/lines/0/guests", "too_large"]],
);

const patched = await api.PATCH("/bookings/{id}", {
  params: { path: { id } },
  headers: { "content-type": "application/merge-patch+json" },
  body: { deposit: { amount: "99" }, note: "late" },
});
assert.deepEqual([patched.data!.deposit, patched.data!.note], [{ amount: "99", currency: "EUR" }, "late"]);

const read = await api.GET("/bookings/{id}", { params: { path: { id } } });
assert.deepEqual(read.data, patched.data);
