#!/bin/sh
# Hands over to the native command in the package, without the time that starting Python would take.
self=$0
if [ -L "$self" ]; then self=$(readlink -f "$self"); fi
case $self in */*) bin=${self%/*} ;; *) bin=. ;; esac

for packages in "$bin"/../lib*/python@Python_VERSION_MAJOR@.@Python_VERSION_MINOR@/*-packages "$bin"/..; do
  command=$packages/kinostitch/bin/kinostitch
  if [ -x "$command" ] && [ -f "$packages/kinostitch/__main__.py" ]; then exec "$command" "$@"; fi
done

# In any other layout, Python knows where the package is.
if [ -x "$bin/python3" ]; then exec "$bin/python3" -m kinostitch "$@"; fi
exec python3 -m kinostitch "$@"
