import type { Probe } from '../../../search/guidance/probes.js'
import type { Runner } from '../execute/call-runner.js'

const holds = ({ kind, line, column, endLine = 0, endColumn = 0 }: Probe, atLine: number, atColumn: number): boolean =>
  kind === 'statement' && (atLine - line || atColumn - column) >= 0 && (endLine - atLine || endColumn - atColumn) >= 0

/** Whether the last call is known to have passed by the innermost statement at a location. */
export function hasPassedBy({ table, tracer }: Runner, location: string): boolean {
  const [, file, line, column] = /^(.*):(\d+):(\d+)$/.exec(location) ?? []
  const { first = 0, probes = [] } = table.files.find((each) => each.file === file) ?? {}
  const innermost = probes
    .filter((probe) => holds(probe, Number(line), Number(column)))
    .toSorted((a, b) => a.line - b.line || a.column - b.column)
    .at(-1)
  return innermost !== undefined && !tracer.hasJustRun(first + probes.indexOf(innermost))
}
