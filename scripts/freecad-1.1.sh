# Sourced by the scripts that run FreeCAD 1.1. Installs it if need be, and puts it first on PATH,
# with a Python that can import it.
. scripts/apt.sh

prefix=${RETWALL_FREECAD_PREFIX:-/var/tmp/retwall-freecad-1.1}
if [ ! -x "$prefix/bin/freecad" ]; then
    if ! conda=$(type -P micromamba || type -P mamba || type -P conda); then
        echo "FreeCAD 1.1 comes from conda-forge: put micromamba, mamba or conda on the PATH." >&2
        exit 2
    fi
    echo "Installing FreeCAD 1.1 from conda-forge into $prefix" >&2
    "$conda" create --yes --quiet --prefix "$prefix" --override-channels --channel conda-forge \
        "freecad=1.1.*" "python=3.12" pip >&2
fi
need_packages xvfb xauth libgl1-mesa-dri fonts-liberation xdotool

# A venv keeps these apart from FreeCAD's own packages, as a user's profile does.
venv=$prefix/retwall
stamp=$(cat pyproject.toml scripts/freecad-1.1.sh | sha256sum)
if [ "$(cat "$venv/stamp" 2>/dev/null)" != "$stamp" ]; then
    echo "Installing Python packages into $venv" >&2
    "$prefix/bin/python" -m venv --system-site-packages "$venv"
    echo "$prefix/lib" >"$venv/lib/python3.12/site-packages/freecad.pth"
    "$venv/bin/python" -c 'import tomllib
print(*tomllib.load(open("pyproject.toml", "rb"))["project"]["dependencies"], sep="\n")' \
        >"$venv/requirements.txt"
    # The official builds of 1.1 bring ifcopenshell 0.8, which their own importer needs.
    "$venv/bin/python" -m pip install --quiet --disable-pip-version-check \
        --requirement "$venv/requirements.txt" "ifcopenshell<0.9" pytest pytest-xdist >&2
    echo "$stamp" >"$venv/stamp"
fi
export PATH=$venv/bin:$prefix/bin:$PATH
