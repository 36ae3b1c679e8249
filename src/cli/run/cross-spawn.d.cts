// The package has no types. It is a stand-in for Node's function.
declare module "cross-spawn" {
  export { spawn as default } from "node:child_process";
}
