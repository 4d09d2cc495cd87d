import { resolve } from 'node:path'
import { checkNamed } from '../checks/index.js'
import { digest } from '../files/fingerprints.js'
import { folderWith, shownPath } from '../files/sources.js'
import { clip, showable } from '../generate/shapes/print.js'
import { againOf } from './again.js'
import { sightingsOf } from './changes.js'
import { lineHashOf } from './line-hashes.js'
import type { Report, Surroundings } from './report.js'
import { helpFor } from './rule-help.js'
import type { SharedFault } from './shared-faults.js'
import { linesIn, placeOf } from './source-line.js'
import { MAX_CALL, remarksOn } from './terminal.js'

const SCHEMA = 'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json'

const checkOf = ({ finding }: SharedFault): string => finding.check ?? finding.kind

/** SARIF reads `[text](target)` in a message as a link. */
const unlinked = (text: string): string => (text.includes('](') ? text.replace(/[[\]]/g, '\\$&') : text)

/** SARIF reads `{0}` as a placeholder, so a brace that means itself is written twice. */
const literal = (text: string): { text: string } => ({ text: unlinked(text).replace(/[{}]/g, '$&$&') })

function ruleOf(id: string): object {
  const { description, help } = helpFor(id)
  return {
    id,
    shortDescription: literal(`arbitype: ${id}`),
    fullDescription: literal(description),
    help: literal(help),
    properties: { tags: [checkNamed(id).kind ?? id] },
  }
}

/** The text of a finding's line stands in for its number, with the count of equal lines above it. */
function fingerprintOf(fault: SharedFault, uri: string, lines: readonly string[], line: number): string {
  const bare = lines.map((text) => text.replace(/\s/g, ''))
  const own = bare[line - 1] ?? ''
  const twins = bare.filter((text) => text === own).length
  // A target that is gone has no line of its own.
  const gone = fault.finding.call === fault.target.name
  const place = gone ? [fault.target.name] : [own, twins]
  return digest(JSON.stringify([checkOf(fault), fault.finding.cause, uri, ...place])).slice(0, 32)
}

/** The findings that no baseline accepts, for code scanning, which wants paths from the root of the repository. */
export function sarifOf(report: Report, { cwd, words, mask }: Surroundings): string {
  const root = folderWith('.git', cwd) ?? cwd
  const faults = sightingsOf(report)
  const rules = [...new Set(faults.map(checkOf))].toSorted()
  const seen = new Map<string, number>()
  const results = faults.map((fault) => {
    const { target, finding } = fault
    const { file, line, column } = placeOf(finding.location) ?? { ...target, column: 1 }
    const uri = shownPath(resolve(cwd, file), root).split('/').map(encodeURIComponent).join('/')
    const lines = linesIn(file, cwd)
    const above = (lines ?? []).slice(0, line).map((text, index) => (index === line - 1 ? mask(text) : text))
    const fingerprint = fingerprintOf(fault, uri, above, line)
    const count = seen.set(fingerprint, (seen.get(fingerprint) ?? 0) + 1).get(fingerprint)!
    const again = `Again: ${againOf(target, report, words)}`
    const text = [`${clip(finding.call, MAX_CALL)}: ${finding.message}`, ...remarksOn(fault), again].join('\n')
    const region = { startLine: Math.max(1, line), startColumn: Math.max(1, column) }
    const own = `${fingerprint}:${count}`
    // A file that is gone has no line to hash.
    const lineHash = lines ? lineHashOf(lines.map(mask), region.startLine) : own
    return {
      ruleId: checkOf(fault),
      ruleIndex: rules.indexOf(checkOf(fault)),
      level: finding.severity,
      message: literal(showable(text)),
      locations: [
        {
          physicalLocation: { artifactLocation: { uri, uriBaseId: '%SRCROOT%' }, region },
          logicalLocations: [{ name: target.name, kind: 'function' }],
        },
      ],
      partialFingerprints: { 'arbitype/v1': own, primaryLocationLineHash: lineHash },
    }
  })
  const driver = { name: 'arbitype', rules: rules.map(ruleOf) }
  const run = { tool: { driver }, columnKind: 'utf16CodeUnits', results }
  return `${JSON.stringify({ $schema: SCHEMA, version: '2.1.0', runs: [run] }, null, 2)}\n`
}
