#!/usr/bin/env bash
# install.sh dotnet|postgres|chromium|linker|nginx|pgbouncer…: installs those that are missing with the system's package
# manager, or prints the command that would.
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
    chromium) on_path chromium-headless-shell || on_path chromium || on_path chromium-browser || on_path google-chrome ;;
    linker) on_path clang || on_path gcc ;;
    nginx | pgbouncer) on_path "$1" || [ -x "/usr/sbin/$1" ] ;;
  esac
}

sudo=""
[ "$(id -u)" = 0 ] || sudo="sudo "
apt="${sudo}apt-get update -qq && ${sudo}env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq"
apt+=" --no-install-recommends"

# Debian and Ubuntu 22.04 have no package of the SDK. This prints the commands that add the repository which Microsoft
# documents for them, each followed by &&: https://learn.microsoft.com/dotnet/core/install/linux
dotnet_repository() {
  [ -z "$(apt-cache show dotnet-sdk-10.0 2>/dev/null)" ] || return 0
  local ID="" VERSION_ID="" UBUNTU_CODENAME=""
  eval "$(cat /etc/os-release 2>/dev/null)"
  if [ "$UBUNTU_CODENAME" = jammy ]; then
    echo "$apt software-properties-common gnupg && ${sudo}add-apt-repository -y ppa:dotnet/backports && "
  elif [[ $ID == debian && $VERSION_ID == 1[23] ]]; then
    local -r url=https://packages.microsoft.com/config/debian/$VERSION_ID/packages-microsoft-prod.deb
    echo "$apt ca-certificates wget && deb=\$(mktemp) && wget -nv -O \"\$deb\" $url" \
      "&& ${sudo}dpkg -i \"\$deb\" && rm \"\$deb\" && "
  fi
}

command_for() {
  if on_path apt-get; then
    case $1 in
      dotnet) echo "$(dotnet_repository)$apt dotnet-sdk-10.0" ;;
      postgres) echo "$apt postgresql" ;;
      chromium) echo "$apt chromium-headless-shell || { $apt chromium; }" ;;
      linker) echo "$apt gcc libc6-dev" ;;
      # Only the tests run these, and Debian would start them as system services.
      nginx | pgbouncer) echo "$apt $1 && { ${sudo}systemctl disable --now $1 || ${sudo}service $1 stop || true; }" ;;
    esac
  elif on_path dnf; then
    local -r dnf="${sudo}dnf install -y"
    case $1 in
      dotnet) echo "$dnf dotnet-sdk-10.0" ;;
      postgres) echo "$dnf postgresql-server" ;;
      chromium) echo "$dnf chromium" ;;
      linker) echo "$dnf gcc" ;;
      nginx | pgbouncer) echo "$dnf $1" ;;
    esac
  elif on_path brew; then
    case $1 in
      dotnet) echo "brew install dotnet" ;;
      postgres) echo "brew install postgresql@17" ;;
      chromium) echo "brew install --cask chromium" ;;
      linker) echo "brew install gcc" ;;
      nginx | pgbouncer) echo "brew install $1" ;;
    esac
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
    echo "Could not install $need." >&2
    [ "$need" != dotnet ] || echo "Get the .NET 10 SDK as https://learn.microsoft.com/dotnet/core/install says." >&2
    [ -z "$sudo" ] || echo "If only the rights were lacking, have an administrator run: $install" >&2
    exit 1
  fi
done
