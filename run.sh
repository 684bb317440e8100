#!/usr/bin/env bash
# Builds the service and serves on http://localhost:8080. Arguments, such as --urls, go to the service.
set -euo pipefail
root=$(cd "$(dirname "$0")" && pwd)

"$root/deploy/install.sh" dotnet
if [ -z "${ConnectionStrings__Postgres:-}" ]; then
  "$root/deploy/install.sh" postgres
fi

echo "Building the service…" >&2
dotnet build "$root/src/Ppsz.Service" -c Release -p:RunAnalyzers=false --nologo -v quiet >&2
exec dotnet "$root/artifacts/bin/Ppsz.Service/release/Ppsz.Service.dll" "$@"
