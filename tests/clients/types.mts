// What openapi-typescript makes of the types in tests/suite/other_tools. The compiler is the judge.

import type { components } from "./api.js";

type Schemas = components["schemas"];

function number(payment: Schemas["Internal"]): string {
  // The tag narrows the union.
  return payment.kind === "credit-card" ? payment.number : "";
}
number({ kind: "cash" });
// @ts-expect-error: the variant's field is missing.
number({ kind: "credit-card" });

const money: Schemas["Money"] = { amount: "1.50" };
const amount: string = money.amount;
const optional: Schemas["Optional"] = { name: null, point: { x: 1 } };
const name: string | null | undefined = optional.name;
const flat: Schemas["FlatInternal"] = { name: "a", kind: "at", x: 1 };
// @ts-expect-error: a response has the id.
const written: Schemas["Output_Skips"] = {};
