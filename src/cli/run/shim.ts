import { existsSync } from "node:fs";
import { requireFlag } from "../../detect/launching/environment.js";
import type { Run } from "../../detect/launching/run.js";

const quoted = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

/**
 * A script named `node`, which does for a shell what `prepareLaunch` does for a Node process. It takes itself off
 * the PATH and runs the next `node`, so that a version manager's shim cannot come back to it.
 */
export function shimScript(run: Run, shimFolder: string): string {
  // Debian's `sh` drops a variable with a name such as INPUT_MY-NAME. With -p, bash runs no start-up file.
  const shell = existsSync("/bin/bash") ? "/bin/bash -p" : "/bin/sh";
  return `#!${shell}
shim_rest="$PATH:" PATH=
while [ -n "$shim_rest" ]; do
  [ "\${shim_rest%%:*}" = ${quoted(shimFolder)} ] || PATH="$PATH\${shim_rest%%:*}:"
  shim_rest=\${shim_rest#*:}
done
PATH=\${PATH%:}

# Node's own options end at the script. A word after an option may be its value, so that does not end them.
shim_options=" $NODE_OPTIONS " shim_script= shim_previous=
for shim_word; do
  case $shim_word in
    -*) shim_options="$shim_options$shim_word " ;;
    *)
      shim_script=$shim_word
      case $shim_previous in -*=* | [!-]* | "") break ;; esac
      ;;
  esac
  shim_previous=$shim_word
done

shim_flag=${quoted(requireFlag(run))}
case $shim_options in
  *" --permission "* | *" --experimental-permission "*)
    case $NODE_OPTIONS in
      *"$shim_flag"*) NODE_OPTIONS="\${NODE_OPTIONS%%"$shim_flag"*}\${NODE_OPTIONS#*"$shim_flag"}" ;;
    esac
    # The name goes into JSON as it is.
    case $shim_script in *[!A-Za-z0-9_./-]*) shim_script= ;; esac
    printf '{"type":"unwatched","program":"node%s","reason":"permission"}\\n' "\${shim_script:+ $shim_script}" >>${quoted(run.log)}
    ;;
  *"$shim_flag"*) ;;
  *) export NODE_OPTIONS="\${NODE_OPTIONS:+$NODE_OPTIONS }$shim_flag" ;;
esac
exec node "$@"
`;
}
