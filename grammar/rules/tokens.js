import { DOT, keyword, separated } from "./helpers.js";

// Everything beyond ASCII is a letter, but for the spaces that editors slip in.
const FOREIGN = "\\u00a1-\\u1fff\\u200c-\\u2fff\\u3001-\\ufefe\\uff00-\\uffff";
export const PLACEHOLDER = "&&?[A-Za-z0-9_]+\\.?|\\$\\{[^}\\n]*\\}";
const WORD = `([A-Za-z_${FOREIGN}]|${PLACEHOLDER})([A-Za-z0-9_$#${FOREIGN}]|${PLACEHOLDER})*`;
const CTRL_Z = "\\x1a";
// A name may hold line breaks. Allowing only a few, and then no semicolon, keeps a stray quote from hiding much.
const QUOTED = '"([^"\\n]*|[^"\\n;]*(\\n[^"\\n;]*){1,3})"';
const UNTIL_NEXT_DIRECTIVE = "([^$]|\\$\\$|\\$[^te$])*";

export const WHITESPACE = new RegExp(`[\\s\\u00a0\\u2000-\\u200b\\u3000\\ufeff${CTRL_Z}]+`);

export const tokens = {
  identifier: () => new RegExp(WORD),
  _quoted_identifier: () => new RegExp(QUOTED),
  _name: ($) => choice($.identifier, alias($._quoted_identifier, $.identifier)),
  qualified_name: ($) => prec.right(separated($._name, DOT)),

  bind_variable: () => new RegExp(`:(${WORD}|${QUOTED}|[0-9]+)|\\?`),
  database_link: () => new RegExp(`@ *(!|(${WORD}|${QUOTED})([.@](${WORD}|${QUOTED}))*)`),
  inquiry: () => /\$\$[A-Za-z0-9_$#]+/,

  // A bare trailing dot is left to the parser, or `1..9` would start with the number `1.`.
  number: () => /([0-9]+(\.[0-9]+)?|\.[0-9]+)(\.?[eE][-+]?[0-9]+)?[fFdD]?|[0-9]+\.[fFdD]/,
  string: () => /[nN]?('[^']*')+/,
  q_string: ($) => seq(/[nN]?[qQ]'/, $._q_string_rest),
  boolean: () => keyword("true|false"),
  null: () => keyword("null"),

  // No text spells it. Recovery puts it in the place of the text that it has to leave out.
  unreadable: () => /\x01\x02\x03/, // eslint-disable-line no-control-regex

  comment: () => token(choice(/--[^\r\n]*/, /\/\*[^*]*\*+([^/*][^*]*\*+)*\//)),

  // Directives may stand between any two tokens, so they are extras and both branches are read in turn.
  if_directive: () => new RegExp(`\\$if${UNTIL_NEXT_DIRECTIVE}\\$then`, "i"),
  else_directive: () => new RegExp(`\\$else|\\$elsif${UNTIL_NEXT_DIRECTIVE}\\$then`, "i"),
  end_directive: () => /\$end/i,
  error_directive: () => /\$error([^$']|'[^']*'|\$\$)*\$end/i,
};
