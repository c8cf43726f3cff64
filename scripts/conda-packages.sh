#!/usr/bin/env bash
# Print the packages of environment.yml, one to a line, for the command line of `conda create`.
sed -n '/^dependencies:/,$s/^  - //p' "$(dirname "$0")/../environment.yml"
