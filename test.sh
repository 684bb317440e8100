#!/usr/bin/env bash
# Builds everything and runs the test projects side by side. Arguments go to `dotnet test`, for example
# --filter RecoveryTests. With --quick instead, it runs only the library's tests, without the slowest. The last line is
# the count over all projects.
set -euo pipefail
cd "$(dirname "$0")"

export results=artifacts/test-results

build() { dotnet build "$@" -c Release --nologo -v quiet; }

# Runs one project, and prints its output in one piece.
run() {
  local name=$1 niceness=0 status=0
  # The library's tests only compute, so they take the time in which the others wait.
  [ "$name" != Ppsz.Core.Tests ] || niceness=19
  nice -n $niceness dotnet test "artifacts/bin/$name/release/$name.dll" --nologo --results-directory "$results" \
    --logger "trx;LogFileName=$name.trx" "${@:2}" >"$results/$name.log" 2>&1 || status=1
  cat "$results/$name.log"
  return $status
}
export -f run

if [ "$*" = --quick ]; then
  deploy/install.sh dotnet
  build tests/Ppsz.Core.Tests
  projects=(Ppsz.Core.Tests)
  slow=$(printf '&FullyQualifiedName!~%s' Tests.{Algorithms,Structure}. {RandomSequence,Archive,Progress}Tests)
  set -- --filter "${slow#&}"
else
  deploy/install.sh dotnet postgres chromium nginx pgbouncer
  build PpszService.sln
  projects=(tests/*.Tests)

  # The ahead-of-time compiler is a download, and there is none for some platforms.
  if build tests/Programs -t:Precompile; then
    export PPSZ_TEST_PROGRAMS=$PWD/artifacts/programs
  else
    echo "The service and the command could not be precompiled, so the tests will take longer." >&2
  fi
fi

rm -rf "$results"
mkdir -p "$results"
status=0
printf '%s\n' "${projects[@]#tests/}" | xargs -P ${#projects[@]} -I @name bash -c 'run "$@"' - @name "$@" || status=1

count() { sed -n "s/.*<Counters .* $1=\"\([0-9]*\)\".*/\1/p" "$results"/*.trx | awk '{ sum += $1 } END { print sum + 0 }'; }
echo "$(count passed) passed, $(count failed) failed"
exit $status
