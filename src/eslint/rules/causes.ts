import type { Finding, HandOver } from "../machine/findings.js";
import { isInOneCall } from "../passes/record.js";
import { contains } from "../syntax/nodes.js";
import { kindOf } from "../values/cells.js";
import type { Reuse } from "../values/value.js";
import type { Analysis } from "./analysis.js";

/** Whether a finding only repeats a mistake that has a report of its own, nearer to its cause. */
export function isReportedElsewhere(finding: Finding, analysis: Analysis): boolean {
  if (finding.type === "view") {
    const { node, frame } = finding.method;
    return analysis
      .findingsIn(frame.module)
      .some((other) => other.type === "shared" && contains(node, other.node));
  }
  if (finding.type === "jsx" || finding.type === "kept") {
    const { node } = finding.type === "jsx" ? finding.cell : finding.pass.cell;
    return analysis.findings.some((other) => other.type === "memo" && other.call === node);
  }
  if (finding.type === "handOver")
    return finding.second.stack[0]?.isBuilt ?? hasNearerReport(finding, analysis);
  if (finding.type !== "reuse") return false;
  // A builder that hands on a used request has its own report, which is not repeated for each route.
  const [built] = finding.second.stack;
  const isCause = (other: Finding) => other.type === "handOver" && other.first.site === finding.first.site;
  if (built?.isBuilt && analysis.findingsIn(built.code.frame.module).some(isCause)) return true;
  // The cure for the earlier finding cures this one too, if the earlier one is this function's to cure.
  if (finding.follows && !isReportedElsewhere(finding.follows, analysis)) return true;
  return isInOneCall(finding) && isReportedInCallee(finding, analysis);
}

/** One `clone()` cures a read, so a second read in sight, or the first function to hand it on, has the report. */
function hasNearerReport({ first, second }: HandOver, analysis: Analysis): boolean {
  const callees = [...first.stack, ...second.stack].filter(({ site }) => site).map(({ code }) => code);
  const isNearer = (other: Finding) => {
    if ((other.type !== "reuse" && other.type !== "handOver") || other.first.site !== first.site)
      return false;
    const [explored] = other.second.stack;
    if (other.type === "reuse") return !explored?.isBuilt;
    return other.second.site !== second.site && callees.some(({ node }) => node === explored?.code.node);
  };
  const modules = new Set([analysis.module, ...callees.map(({ frame }) => frame.module)]);
  return [...modules].some((module) => analysis.findingsIn(module).some(isNearer));
}

function isReportedInCallee({ first, second }: Reuse, analysis: Analysis): boolean {
  const { stack, within, cell } = second;
  const inside = stack.slice(stack.findIndex((call) => call === within));
  // In a circle of calls each function would leave the report to the next.
  if (within !== stack[0] && inside.some(({ code }) => code.node === stack[0]?.code.node)) return false;

  const sites = [first.site, second.site];
  const makingBoth = inside.filter((call) => first.stack.includes(call));
  return makingBoth.some(({ code: { node, frame } }) =>
    analysis.findingsIn(frame.module).some((other) => {
      if (other.type !== "reuse" || other.second === second || other.second.stack[0]?.code.node !== node)
        return false;
      if (!sites.includes(other.first.site) && !sites.includes(other.second.site)) return false;
      // Whoever makes a one-shot and gives it to a function that takes any `Iterable` has a bug of their own.
      return cell.parameter !== undefined || kindOf(other.second.cell).passes === "one";
    }),
  );
}
