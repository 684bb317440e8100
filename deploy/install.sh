#!/usr/bin/env bash
# install.sh dotnet|postgres|chromium…: installs those that are missing with the system's package manager, or
# prints the command that would.
set -euo pipefail

on_path() { command -v "$1" >/dev/null; }

has() {
  case $1 in
    dotnet) on_path dotnet && [[ $'\n'$(dotnet --list-sdks) == *$'\n'10.* ]] ;;
    postgres)
      for program in /usr/lib/postgresql/*/bin/pg_ctl /usr/pgsql-*/bin/pg_ctl {/opt/homebrew,/usr/local}/opt/postgresql@*/bin/pg_ctl; do
        [ -x "$program" ] && return
      done
      on_path pg_ctl ;;
    chromium) on_path chromium || on_path chromium-browser || on_path google-chrome ;;
  esac
}

command_for() {
  local sudo=""
  [ "$(id -u)" = 0 ] || sudo="sudo "
  if on_path apt-get; then
    local -r apt="${sudo}apt-get update -qq && ${sudo}env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends"
    case $1 in dotnet) echo "$apt dotnet-sdk-10.0" ;; postgres) echo "$apt postgresql" ;; chromium) echo "$apt chromium" ;; esac
  elif on_path dnf; then
    local -r dnf="${sudo}dnf install -y"
    case $1 in dotnet) echo "$dnf dotnet-sdk-10.0" ;; postgres) echo "$dnf postgresql-server" ;; chromium) echo "$dnf chromium" ;; esac
  elif on_path brew; then
    case $1 in dotnet) echo "brew install dotnet" ;; postgres) echo "brew install postgresql@17" ;; chromium) echo "brew install --cask chromium" ;; esac
  fi
}

for need in "$@"; do
  has "$need" && continue
  install=$(command_for "$need")
  if [ -z "$install" ]; then
    echo "$need is missing, and there is no apt-get, dnf or brew to install it with." >&2
    exit 1
  fi

  echo "$need is missing. Installing it: $install" >&2
  if ! bash -c "$install" >&2 || ! has "$need"; then
    echo "Could not install $need. Run this as an administrator, then try again: $install" >&2
    [ "$need" != dotnet ] || echo "If your system has no such package, get the .NET 10 SDK from https://dot.net." >&2
    exit 1
  fi
done
