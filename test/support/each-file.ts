// Test files share their modules, so a hook in one of those would serve only the first. This runs before each file.
import { afterAll } from 'vitest'
import { removeFolders } from './folders.js'

afterAll(removeFolders)
