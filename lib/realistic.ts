export { realistic, type RealisticOptions } from '../arbitraries/realistic/index.js'
