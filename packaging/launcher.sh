#!/bin/sh
# Starts nudgecheck with the runtime beside it, also through a link.
self=$0
[ -L "$self" ] && self=$(readlink -f -- "$self")
case $self in */*) root=${self%/*}/.. ;; *) root=.. ;; esac
exec "$root/runtime/node" "$root/dist/cli/main.js" "$@"
