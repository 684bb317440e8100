// @ts-check
// The parts of the API's schemas that the page reads. /swagger describes all of them.

/**
 * @typedef {object} Job
 * @property {string} id
 * @property {string} [name]
 * @property {'queued' | 'running' | 'paused' | 'completed' | 'failed' | 'cancelled'} state
 * @property {string[]} warnings
 * @property {{variables: number, clauses: number, width: number, sha256: string}} formula
 * @property {Options} options
 * @property {number} priority
 * @property {Progress} progress
 * @property {Result} [result]
 * @property {{available: boolean, bytes?: number, reason?: string}} [proof]
 * @property {string} [error]
 * @property {boolean} resumable
 * @property {number} workedSeconds
 * @property {string} createdAt
 * @property {string} [finishedAt]
 *
 * @typedef {object} Options
 * @property {string} [algorithm]
 * @property {boolean} [assist]
 * @property {number} [learners]
 * @property {number} [seed]
 * @property {string} [analysis]
 * @property {number} [timeLimit]
 * @property {number} [tickLimit]
 * @property {number[]} [assume]
 * @property {boolean} [lenient]
 *
 * @typedef {object} Progress
 * @property {number} ticks
 * @property {number} [explored]
 * @property {number} [tries]
 * @property {{conflicts: number, learnedClauses: number, remainingVariables: number}} [learning]
 * @property {number} [brokenClauses]
 * @property {number} [estimatedSecondsLeft]
 * @property {string} [advice]
 * @property {Suggestion} [suggestion]
 * @property {{lane: string, ticks: number}[]} [lanes]
 * @property {{total: number, started: number, sample: Instance[]}} [instances]
 *
 * @typedef {{cause: string, options: Options}} Suggestion
 * @typedef {Record<'instance' | 'ticks' | 'variableSet' | 'assignment' | 'stage' | 'order', number>} Instance
 *
 * @typedef {object} Result
 * @property {'satisfiable' | 'unsatisfiable' | 'unknown'} verdict
 * @property {number[]} [model]
 * @property {number} ticks
 * @property {{lane: string, instance?: number, shard?: number}} [foundBy]
 * @property {string} [reason]
 * @property {string} [advice]
 * @property {Suggestion} [suggestion]
 * @property {string[]} [warnings]
 * @property {unknown} [analysis]
 *
 * @typedef {object} Algorithm
 * @property {string} name
 * @property {string} summary
 * @property {string} source
 * @property {string} bound
 * @property {boolean} deterministic
 * @property {boolean} complete
 * @property {boolean} default
 * @property {string[]} options
 * @property {string[]} heuristics
 *
 * @typedef {{name: string, description: string, schema: {type: string, enum?: string[]}}} Parameter
 * @typedef {{status: number, detail: string, option?: string, line?: number, column?: number, cause?: string}} Problem
 * @typedef {Record<string, string | number | boolean | number[] | undefined>} Query
 *
 * @typedef {{variable: number, value: boolean, forced: boolean, clauses?: number[][]}} Step
 * @typedef {{order: number[], bits: string, outcome: string, falsifiedClause?: number[], steps: Step[]}} Trace
 * @typedef {{variable?: number, literal?: number, clause?: number[], children: Vertex[]}} Vertex
 * @typedef {{variable: number, root?: Vertex, dot?: string}} Tree
 * @typedef {{frozen: number[], liquid: number[]}} Backbone
 */

export {};
