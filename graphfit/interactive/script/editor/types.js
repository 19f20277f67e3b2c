// What the editor and `graphfit/api/editing` send each other.

/** @import { Bounds, Point } from "../types.js" */

/**
 * @typedef {object} Region
 * @property {string} name
 * @property {Bounds} box
 * @property {number | null} source Its number in what the editor was opened on.
 */

/** @typedef {Region[]} Sketch */

/**
 * @typedef {object} Setting
 * @property {number} grid
 * @property {Record<number, Point[][]>} polygons The rings of what is no rectangle, by source.
 * @property {Sketch} start
 */

/**
 * @typedef {object} Marks
 * @property {Point[]} dots
 * @property {Point[][]} lines
 * @property {number[]} conflict
 * @property {Point[][][]} areas
 * @property {boolean} is_left
 */

/**
 * @typedef {object} Row
 * @property {string[]} texts
 * @property {string} found
 * @property {boolean} is_false
 * @property {string} status
 * @property {string} message
 * @property {Marks} marks
 */

/**
 * @typedef {object} Answer
 * @property {string} of The text of the sketch that it is for.
 * @property {string} status
 * @property {string} message
 * @property {string[]} notes
 * @property {Marks | null} marks
 * @property {string[]} ports
 * @property {Row[]} rows
 * @property {string[][]} waiting The texts of the rows that are not decided yet.
 */

export {};
