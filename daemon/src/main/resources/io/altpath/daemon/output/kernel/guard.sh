# shellcheck shell=bash
# altpath's guard: deletes the rules of one run of the daemon once that has been silent for 4 s,
# which hands all traffic back to the IGP. The routes stay, for the next run to take over.
# Standard input brings "PROTOCOL TOKEN TABLE", then empty lines, and "end" after a clean stop.
trap '' HUP INT TERM PIPE
grace=4

read -r protocol token table
[[ $protocol,$token,$table =~ ^[0-9]+,[0-9]+,[0-9]+$ ]] || exit 2
delete=(rule delete protocol "$protocol" suppress_ifgroup "$token")

release() {
  local family found=
  for family in -4 -6; do
    if ip "$family" "${delete[@]}"; then
      found=1
      yes "${delete[*]}" | ip "$family" -batch -
    fi
  done 2>/dev/null
  if [ "$found" ]; then
    echo "altpath has been silent for $grace s, so the IGP now carries its traffic" >&2
    nft delete table inet "altpath_$table" 2>/dev/null
  fi
}

silent=0
while true; do
  if read -r -t 1 word; then
    [ "$word" != end ] || exit 0
    silent=0
  elif (($? <= 128)); then
    sleep $((silent < grace ? grace - silent : 0))
    release
    exit 0
  elif ((++silent % grace == 0)); then
    release
  fi
done
