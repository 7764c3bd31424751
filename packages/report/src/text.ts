/** Control characters, line separators, and the marks that reverse the direction of what follows them. */
const CONTROLS = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]+/gu;

const ASCII = /^[ -~]*$/;

/** Text from a file on one line, made harmless to a terminal. */
export const printable = (text: string): string => (ASCII.test(text) ? text : text.replace(CONTROLS, ' '));
