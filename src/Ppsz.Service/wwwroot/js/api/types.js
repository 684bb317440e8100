// @ts-check
// The parts of the API's schemas that the page reads. /swagger describes all of them.

/**
 * @typedef {'queued' | 'running' | 'paused' | 'completed' | 'failed' | 'cancelled'} State
 *
 * @typedef {object} Job
 * @property {string} id
 * @property {string} [name]
 * @property {string} kind
 * @property {State} state
 * @property {string} [set]
 * @property {string[]} warnings
 * @property {Formula} formula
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
 * @typedef {object} Formula
 * @property {number} variables
 * @property {number} clauses
 * @property {number} width
 * @property {string} sha256
 * @property {number} [queries]
 * @property {boolean} [hasNames]
 *
 * @typedef {object} Options
 * @property {string} [algorithm]
 * @property {boolean} [assist]
 * @property {number} [learners]
 * @property {number | string} [seed] Text if a number could round it.
 * @property {string} [analysis]
 * @property {number} [timeLimit]
 * @property {number | string} [tickLimit] Likewise.
 * @property {number[]} [assume]
 * @property {number[]} [project]
 * @property {boolean} [lenient]
 * @property {boolean} [proof]
 * @property {string} [proofFormat]
 * @property {boolean} [binaryProof]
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
 * @property {Decided | 'unknown'} verdict
 * @property {number[]} [model]
 * @property {number[]} [failedAssumptions]
 * @property {Answer[]} [queries]
 * @property {number} ticks
 * @property {{lane: string, instance?: number, shard?: number, explanation?: string}} [foundBy]
 * @property {string} [reason]
 * @property {string} [advice]
 * @property {Suggestion} [suggestion]
 * @property {string[]} [warnings]
 * @property {unknown} [analysis]
 *
 * @typedef {{verdict: string, model?: number[], failedAssumptions?: number[]}} Answer
 * @typedef {Record<number, string> | undefined} Names By the variables' numbers, or undefined if there are none.
 * @typedef {{clauses: number[], minimal: boolean, literals?: number[][]}} Core
 *
 * @typedef {object} Count
 * @property {string} count
 * @property {boolean} lowerBound
 * @property {number} [log2]
 * @property {number[]} [projection]
 * @property {number} [listed]
 * @property {boolean} [truncated]
 * @property {number[][]} [solutions]
 *
 * @typedef {object} JobSet
 * @property {string} id
 * @property {string} [name]
 * @property {State} state
 * @property {number} files
 * @property {number} timeLimit
 * @property {Record<'total' | 'finished' | 'failed', number>} progress
 * @property {Score[]} algorithms
 * @property {{name: string, detail: string}[]} refused
 * @property {string} createdAt
 * @property {string} [finishedAt]
 *
 * @typedef {{algorithm: string, assist?: boolean, par2?: number}
 *   & Record<'jobs' | 'solved' | Decided, number>} Score
 * @typedef {'satisfiable' | 'unsatisfiable'} Decided
 *
 * @typedef {object} Run One file of a set under one algorithm.
 * @property {number} file
 * @property {string} name
 * @property {string} algorithm
 * @property {State} state
 * @property {Decided | 'unknown'} [verdict]
 * @property {string} [reason]
 * @property {number} seconds
 * @property {number} variables
 * @property {number} clauses
 * @property {string} [jobId] Missing once the job is deleted.
 * @property {'resumed' | 'deleted'} [change] What became of the job after this outcome.
 * @property {string} [error]
 *
 * @typedef {{name: string, options: string[]}} Analysis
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
 * @typedef {{name: string, description: string, schema: Schema}} Parameter
 * @typedef {{type: string, enum?: string[], maximum?: number}} Schema
 * @typedef {{status: number, detail: string, line?: number, column?: number}
 *   & Partial<Record<'option' | 'cause' | 'setting', string>>} Problem
 * @typedef {Record<string, string | number | boolean | number[] | string[] | undefined>} Query
 *
 * @typedef {{variable: number, value: boolean, forced: boolean, clauses?: number[][]}} Step
 * @typedef {{order: number[], bits: string, outcome: string, falsifiedClause?: number[], steps: Step[]}} Trace
 * @typedef {{variable?: number, literal?: number, clause?: number[], children: Vertex[]}} Vertex
 * @typedef {{variable: number, root?: Vertex, dot?: string}} Tree
 * @typedef {{frozen: number[], liquid: number[], undecided: number}} Backbone
 */

/** @template Item @typedef {{items: Item[], nextCursor?: string}} Page */

export {};
