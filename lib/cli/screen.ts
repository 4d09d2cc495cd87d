import picocolors from 'picocolors'
import { realVariables, variablesInSight } from '../files/env-files.js'
import { Secrets } from '../files/secrets.js'
import type { Task } from '../fuzz/coordinator/task.js'
import { sumOf } from '../generate/shapes/maps.js'
import type { Surroundings } from '../report/report.js'
import { type Screen, wrapped } from '../report/terminal.js'
import { clip, showable } from '../generate/shapes/print.js'

/** In a log, a line of progress is written at most this often, in milliseconds. */
const LOG_INTERVAL = 5000

/** For a report of a run that was made elsewhere. Its env files are taken to be the ones here. */
function surroundingsHere(): Surroundings {
  const { mask } = new Secrets([...realVariables(), ...variablesInSight(process.cwd())])
  return { cwd: process.cwd(), words: [], mask }
}

export function screenOf(surroundings = surroundingsHere()): Screen {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env
  const isColored = !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== '0' : process.stdout.isTTY && TERM !== 'dumb')
  const width = Math.min(process.stdout.columns || 80, 100)
  return { colors: picocolors.createColors(Boolean(isColored)), width, ...surroundings }
}

/** Progress on stderr: one line that is rewritten on a terminal, and plain lines now and then anywhere else. */
export class ProgressLine {
  private readonly isLive = process.stderr.isTTY && !process.env.CI && process.env.TERM !== 'dumb'
  private shownAt = this.isLive ? 0 : Date.now()

  readonly show = (tasks: readonly Task[], { name }: Task): void => {
    if (Date.now() - this.shownAt < (this.isLive ? 80 : LOG_INTERVAL)) return
    this.shownAt = Date.now()
    const findings = sumOf(tasks, ({ progress }) => progress.findings.length)
    const counts = [
      `${sumOf(tasks, ({ state }) => Number(state === 'finished'))}/${tasks.length} targets`,
      `${sumOf(tasks, ({ progress }) => progress.counts.calls)} calls`,
      `${findings} ${findings === 1 ? 'finding' : 'findings'}`,
    ]
    const line = showable(`${counts.join(', ')}: ${name}`)
    process.stderr.write(this.isLive ? `\r\x1b[2K${clip(line, (process.stderr.columns || 80) - 1)}` : `${line}\n`)
  }

  clear(): void {
    if (this.isLive) process.stderr.write('\r\x1b[2K')
  }

  readonly warn = (message: string): void => {
    this.clear()
    const text = `arbitype: ${message}`
    process.stderr.write(
      `${this.isLive ? wrapped(text, process.stderr.columns || 80, '').join('\n') : showable(text)}\n`,
    )
  }
}
