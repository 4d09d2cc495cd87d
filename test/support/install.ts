import { cpSync, mkdtempSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import type { TestProject } from 'vitest/node'

declare module 'vitest' {
  interface ProvidedContext {
    home: string
  }
}

/** Copies the build into node_modules, where a user has it. Anywhere else, each test runner would compile it again. */
export default function install(project: TestProject) {
  const { root } = project.config
  const home = mkdtempSync(join(root, 'node_modules/.arbitype-'))
  for (const name of ['dist', 'package.json']) cpSync(join(root, name), join(home, name), { recursive: true })
  project.provide('home', home)
  return () => rmSync(home, { recursive: true, force: true })
}
