// What the program tells the page. Only the type checker reads this file.

/** @typedef {"view" | "thumbnails" | "photo" | "download"} Queue A request waits only for those of its own. */

/**
 * It fails with a sentence for the user where no answer comes.
 * @typedef {(address: string, queue: Queue) => Promise<{isRefusal: boolean, body: ArrayBuffer}>} Carry
 */

/**
 * @typedef {object} Option
 * @property {string} name
 * @property {string} help
 * @property {string} group
 * @property {"First" | "Main" | "Folded"} place
 * @property {[number, number, number] | null} slider Its lowest and its highest value, and its step.
 * @property {string} placeholder What stands for its value, such as COLORS.
 * @property {string[]} choices
 * @property {boolean} isSwitch
 * @property {string[]} kinds The kinds of frame that it applies to.
 * @property {boolean} comesWithTint Whether a tint makes it apply to the other kinds too.
 * @property {string} value What it starts with.
 */

/** @typedef {{defaults: [string, string][], patterns: [string, string][][], pack?: boolean, about?: string, warnings?: string[]}} Opened */

/**
 * @typedef {object} Catalogue
 * @property {Option[]} options
 * @property {number} longestQuery
 * @property {Record<string, string | undefined>} sizes The size of each projector.
 * @property {{set?: Opened, manifest?: string}} [start] The set that the program was started from.
 * @property {string} version
 * @property {string} unknownFile What to say of a file that is no set, manifest or PNG.
 * @property {string[]} formats
 * @property {string[]} examples The names of the ready sets.
 */

/**
 * @typedef {object} Picture
 * @property {string} address It holds the pixels.
 * @property {number} columns Those of the file.
 * @property {number} rows
 * @property {number} width In pixels of the screen.
 * @property {number} height
 * @property {boolean} hasFaded Whether much of the pattern is too fine for it.
 */

/**
 * @typedef {object} Batch
 * @property {string} setFile
 * @property {string[]} command Each flag is one part with its value.
 */

/**
 * @typedef {object} File
 * @property {string} name
 * @property {string} label
 * @property {number} pattern That of its first frame.
 * @property {number} offset That frame's place in its pattern.
 */

/**
 * @typedef {object} View
 * @property {Picture} picture
 * @property {boolean} hasDiamondMirrors
 * @property {string} summary
 * @property {string[] | null} command A packed image has none.
 * @property {Record<string, string | undefined>} inUse Each option's value for the frame on view.
 * @property {string} fileName What the frame is saved as.
 * @property {string[]} mentioned The options that the warnings and notes name.
 * @property {[string, string, string][]} figures Each as its name, its value and its meaning.
 * @property {string[]} warnings
 * @property {string[]} notes
 * @property {boolean} codesPosition
 * @property {number[]} counts The number of frames of each pattern.
 * @property {File[]} files
 * @property {number} file The index of the one on view.
 * @property {boolean} isDrawable Whether the program will draw all frames for the page.
 * @property {Batch} batch
 */

/**
 * @typedef {object} Problem
 * @property {string} error
 * @property {string[]} [options] Those that it mentions. It is missing where the program is silent.
 * @property {number | null} [pattern] Where it lies, with null for the defaults.
 * @property {string | null} [key]
 * @property {number | null} [forPattern] For a default, the pattern that cannot take it.
 * @property {Batch} [batch] For a set that is only too much work for the page.
 */

/**
 * @typedef {object} Pixel
 * @property {string} color
 * @property {{index: number, name: string, first: number, last: number} | null} stripe
 */

/**
 * @typedef {object} Swatches
 * @property {Record<string, string[] | undefined>} colors Those of each option that has some.
 * @property {string | null} sequence The user's own in numbers, if it is valid.
 */

export {};
