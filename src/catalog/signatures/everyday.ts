// Oracle's routines that everyone calls by position. Both tests take a qualified name, such as `htp.p`.

const EVERYDAY =
  /^(?:(?:dbms_output|apex_debug|apex_debug_message)\..*|htp\.(?:p|prn|print|prints|ps)|apex_string\.format|apex_lang\.(?:message|lang))$/i;
const STORES_A_VALUE =
  /^(?:apex_json\.(?:write|stringify)|json_(?:object|array)_t\.(?:put|append)|apex_util\.set_(?:session_state|preference)|apex_session_state\.set_value|apex_string\.(?:push|plist_push|plist_put))$/i;

/** Printing, logging and filling in a message, where names such as `a`, `cbuf` and `p0` would tell a reader nothing. */
export function isEveryday(qualifiedName: string): boolean {
  return EVERYDAY.test(qualifiedName);
}

/** In `apex_json.write('ok', true)`, the second argument is the value that is stored, and no flag. */
export function storesItsValue(qualifiedName: string): boolean {
  return STORES_A_VALUE.test(qualifiedName);
}
