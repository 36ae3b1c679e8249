import { isIterationError, once } from "reiterable";

const prices = once(new Map([["tea", 2]]).values(), { label: "prices" });
try {
  console.log([...prices], [...prices]);
} catch (error) {
  if (!isIterationError(error)) throw error;
  console.log(`${error.code}: ${error.message}`);
}
