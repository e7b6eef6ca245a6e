// What a page imports: the server's schema as a function that gives the faults of a form's values.
import { z } from "zod";

export function faultsBy(schema) {
  const rules = z.fromJSONSchema(schema);
  return (values) => rules.safeParse(values).error?.issues.map((issue) => `${issue.path.join(".")}: ${issue.message}`) ?? [];
}
