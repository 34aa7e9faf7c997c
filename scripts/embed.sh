#!/usr/bin/env bash
# Writes the C source that builds the named files into the binaries: see formats/base/embedded.h.
set -euo pipefail

echo '#include "formats/base/embedded.h"'
index=0
for file in "$@"; do
    echo "static const unsigned char FILE_$((index++))[] = {"
    od -An -v -tu1 "$file" | sed 's/[0-9][0-9]*/&,/g'
    echo '0};'
done

echo 'const EmbeddedFile EMBEDDED_FILES[] = {'
index=0
for file in "$@"; do
    echo "{\"$file\", (const char *)FILE_$index, sizeof FILE_$index - 1},"
    index=$((index + 1))
done
echo '{NULL, NULL, 0}};'
