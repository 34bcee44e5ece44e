# shellcheck shell=bash
# Sourced by the tests that spoil the bindings, to see that it is noticed. They work on a copy of the project in $1.
source_dir=$(realpath "$1")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work" || exit

# Makes the copy as the project is, and so undoes all edits.
restore() {
  cp -r "$source_dir"/{capi,include,scripts} .
}

# Edits a file by a command of sed, which must change it.
edit() {
  sed -i.before "$2" "$1"
  if cmp -s "$1" "$1.before"; then echo "$2 changes nothing in $1" && exit 1; fi
}

# Runs the command in the later arguments, which must fail with a line that matches the first. Sets report to its output.
fails_with() {
  if report=$("${@:2}" 2>&1); then echo "not noticed by ${*:2}: $1" && exit 1; fi
  grep -E -- "$1" <<<"$report" || { echo "${*:2} does not say \"$1\", but: $report" && exit 1; }
}

# Adds a declaration to contact.h, with a comment above it.
declare_function() {
  edit include/contact/contact.h "/^CONTACT_API void contact_map_free/a /* $1 */\\nCONTACT_API $2;"
}

restore
