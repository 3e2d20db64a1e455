# Print an optspec for argparse to handle cmd's options that are independent of any subcommand.
function __fish_sattnc_global_optspecs
    string join \n q/quiet o/output= h/help V/version
end

function __fish_sattnc_needs_command
    # Figure out if the current invocation already has a command.
    set -l cmd (commandline -opc)
    set -e cmd[1]
    argparse -s (__fish_sattnc_global_optspecs) -- $cmd 2>/dev/null
    or return
    if set -q argv[1]
        # Also print the command, so this can be used to figure out what it is.
        echo $argv[1]
        return 1
    end
    return 0
end

function __fish_sattnc_using_subcommand
    set -l cmd (__fish_sattnc_needs_command)
    test -z "$cmd"
    and return 1
    contains -- $cmd[1] $argv
end

complete -c sattnc -n "__fish_sattnc_needs_command" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_needs_command" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_needs_command" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_needs_command" -s V -l version -d 'Print version'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "demod" -d 'Find frames in audio'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "mod" -d 'Turn frames into audio'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "kiss" -d 'Speak KISS: convert it, drive a TNC, or be one'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "digi" -d 'Repeat frames as a digipeater'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "beacon" -d 'Make a beacon, once or on a schedule'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "tlm-encode" -d 'Make telemetry frames of values or of sensor CSV'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "tlm-decode" -d 'Decode the telemetry in frames and logs to engineering units'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "speak" -d 'Speak APRS messages, and acknowledge them'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "seu-scan" -d 'Count the bits that radiation has flipped, in RAM or in memory dumps'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "inspect" -d 'Measure a transmitter, and show why a recording does not decode'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "aprs" -d 'Say what APRS frames mean, or make tracks of them'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "convert" -d 'Convert frames from any format to any other'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "connect" -d 'Connect to a station, as netcat does to a host'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "agw" -d 'Speak AGWPE, for programs such as UISS that have no KISS'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "igate" -d 'Pass heard frames on to APRS-IS, or follow its feed'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "submit" -d 'Send frames to a telemetry database, such as SatNOGS DB'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "run" -d 'Be a whole spacecraft, from a profile or a TNC\'s command listing'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "robot" -d 'Work callers unattended, as the SAREX robot did'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "pacsat" -d 'Be a PACSAT ground station, or the satellite'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "calibration" -d 'Print a built-in calibration, or one to fill in for a layout'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "links" -d 'Make a link to this program for each command'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "man" -d 'Print a manual page, or write them all'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "completions" -d 'Print the completions for a shell'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -s B -l baud -d 'Symbols a second, from 300 to 57600, as 9600 or 9k6 [default: 1200, or as is usual for the framing]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l modem -d 'The modulation [default: afsk up to 2400 baud and fsk above, or as is usual for the framing]' -r -f -a "afsk\t'Two audio tones'
fsk\t'Levels that shift an FM carrier directly, as G3RUH and GMSK do'
g3ruh\t'FSK, at 9600 baud unless told'
gmsk\t'The same'
bpsk\t'A carrier in SSB audio whose phase is reversed'
auto\t'To receive: all the common modes and framings at once, or all of one --baud or --framing'"
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l framing -d 'How frames are marked off and checked [default: ax25]' -r -f -a "ax25\t'AX.25'
ax100-asm\t'AX100 ASM+Golay'
ax100-rs\t'AX100 Reed Solomon'
usp\t'USP'
geoscan\t'GEOSCAN'
light1\t'Light-1'
u482c\t'U482C'
ao40\t'AO-40 FEC'
il2p\t'IL2P'"
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l satyaml -d 'Take the modes from a satellite\'s description, in gr-satellites\' SatYAML' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l transmitter -d 'Of that description, only the transmitter that has this in its name' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l mark -d 'The mark tone of AFSK [default: 1200, or 1600 at 300 baud]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l space -d 'The space tone of AFSK [default: 2200, or 1800 at 300 baud]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l carrier -d 'The carrier of BPSK, which to a receiver is only a hint [default: 1500, or 1.25 times the baud rate]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -s r -l rate -d 'Samples a second of raw input, which has no header to say' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l sample-format -d 'How raw input is coded; cu8, cs16 and cf32 are u8, s16le and f32le [default: s16le]' -r -f -a "u8\t''
s8\t''
s16le\t''
s16be\t''
s24le\t''
s24be\t''
s32le\t''
s32be\t''
f32le\t''
f32be\t''
f64le\t''
f64be\t''
mulaw\t''
alaw\t''"
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l channels -d 'How many channels raw input interleaves [default: 1]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l channel -d 'Search only this channel: left, right, or a number from 0' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l offset -d 'How far the signal is above the centre of the I/Q, to within 15 kHz' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l start -d 'Give times of day, from that of the first sample; "now" follows the clock, and "name" reads each file\'s name' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l timezone -d 'The zone of a start time that names none, as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l to -d 'The output\'s format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l no-scramble -d 'Leave the G3RUH scrambler out of AX.25 on FSK and BPSK, or the randomiser out of ax100-asm'
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l iq -d 'The input is I/Q from an SDR: stereo WAV, or raw cu8, cs16 or cf32 at up to 3.2 million samples a second'
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l no-repair -d 'Never change doubtful bits to make a frame\'s FCS right'
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l strict -d 'Exit 1 if any audio was damaged and left out'
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l time -d 'Stamp each frame with the seconds into the audio at which it ended (JSON always is)'
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l dcd -d 'Also print an event when the channel becomes busy or clear, for `mod` to take turns by'
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l from -d 'The input\'s format, if it should not be detected' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l timezone -d 'The zone of times that name none, as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -s B -l baud -d 'Symbols a second, from 300 to 57600, as 9600 or 9k6 [default: 1200, or as is usual for the framing]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l modem -d 'The modulation [default: afsk up to 2400 baud and fsk above, or as is usual for the framing]' -r -f -a "afsk\t'Two audio tones'
fsk\t'Levels that shift an FM carrier directly, as G3RUH and GMSK do'
g3ruh\t'FSK, at 9600 baud unless told'
gmsk\t'The same'
bpsk\t'A carrier in SSB audio whose phase is reversed'
auto\t'To receive: all the common modes and framings at once, or all of one --baud or --framing'"
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l framing -d 'How frames are marked off and checked [default: ax25]' -r -f -a "ax25\t'AX.25'
ax100-asm\t'AX100 ASM+Golay'
ax100-rs\t'AX100 Reed Solomon'
usp\t'USP'
geoscan\t'GEOSCAN'
light1\t'Light-1'
u482c\t'U482C'
ao40\t'AO-40 FEC'
il2p\t'IL2P'"
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l satyaml -d 'Take the modes from a satellite\'s description, in gr-satellites\' SatYAML' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l transmitter -d 'Of that description, only the transmitter that has this in its name' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l mark -d 'The mark tone of AFSK [default: 1200, or 1600 at 300 baud]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l space -d 'The space tone of AFSK [default: 2200, or 1800 at 300 baud]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l carrier -d 'The carrier of BPSK, which to a receiver is only a hint [default: 1500, or 1.25 times the baud rate]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -s r -l rate -d 'Samples a second [default: 48000, or 96000 or 192000 if the mode needs that]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l fx25 -d 'Send FX.25 with so many check bytes, in the smallest block that fits' -r -f -a "16\t''
32\t''
64\t''"
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l level -d 'The peak level, as 0.5, 50% or -6dB' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l txdelay -d 'How long flags or preamble are sent before a frame' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l txtail -d 'How long they are sent after a frame' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l gap -d 'Silence after each burst [default: 250ms, or the 8192 samples that sox holds back if that is longer]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l twist -d 'Decibels by which AFSK\'s space tone is louder than its mark tone' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l ptt -d 'Key a transmitter and send in real time: serial:DEVICE:rts or dtr (-rts or -dtr inverts), rigctld:HOST:PORT, cm108:DEVICE[:GPIO], or vox' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l ptt-lead -d 'From keying to the first sample' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l ptt-lag -d 'From the last sample to unkeying: at least the player\'s latency' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l ptt-limit -d 'The longest that the transmitter may be keyed' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l persist -d 'With carrier events in the input, take a clear slot with chance (N + 1) / 256' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l slottime -d 'The time between slots' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l tone -d 'Send a tone instead of frames' -r -f -a "mark\t''
space\t''
alternate\t''"
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l for -d 'How long the tone lasts [default: 5s]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l noise -d 'Add white noise, to leave this Eb/N0; the sum is turned down so that it does not clip' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l seed -d 'Seed of all that is random, to make the same audio again' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l no-scramble -d 'Leave the G3RUH scrambler out of AX.25 on FSK and BPSK, or the randomiser out of ax100-asm'
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l raw -d 'Write raw s16le samples with no WAV header'
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l no-crc -d 'Leave out IL2P\'s trailing CRC'
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l timed -d 'Place each stamped frame so that it ends at its time, or as soon after as it can'
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and not __fish_seen_subcommand_from decode encode connect listen pty help" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and not __fish_seen_subcommand_from decode encode connect listen pty help" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and not __fish_seen_subcommand_from decode encode connect listen pty help" -s h -l help -d 'Print help'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and not __fish_seen_subcommand_from decode encode connect listen pty help" -f -a "decode" -d 'Turn KISS bytes into frames'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and not __fish_seen_subcommand_from decode encode connect listen pty help" -f -a "encode" -d 'Turn frames into KISS bytes'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and not __fish_seen_subcommand_from decode encode connect listen pty help" -f -a "connect" -d 'Drive a KISS TNC over TCP or a serial port'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and not __fish_seen_subcommand_from decode encode connect listen pty help" -f -a "listen" -d 'Be a KISS TNC on a TCP port'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and not __fish_seen_subcommand_from decode encode connect listen pty help" -f -a "pty" -d 'Be a KISS TNC on a pseudo-terminal'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and not __fish_seen_subcommand_from decode encode connect listen pty help" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from decode" -l port -d 'The TNC\'s radio port, from 0 to 15 [default: send on 0, receive on all]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from decode" -l to -d 'The output\'s format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from decode" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from decode" -l keep-junk -d 'Print frames that have nothing like an address, in hex, instead of counting them as junk'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from decode" -l settings -d 'Print TXDELAY and the other settings as events'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from decode" -l strict -d 'Exit 1 if there was any junk'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from decode" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from decode" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from encode" -l from -d 'The input\'s format, if it should not be detected' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from encode" -l timezone -d 'The zone of times that name none, as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from encode" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from encode" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from encode" -l port -d 'The TNC\'s radio port, from 0 to 15 [default: send on 0, receive on all]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from encode" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from encode" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from encode" -l time -d 'Put gr-satellites\' time frame before each frame: its own time, or else the time of day'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from encode" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from encode" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from connect" -l speed -d 'The serial port\'s speed. There is no flow control' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from connect" -l enter -d 'A command line to put the TNC into KISS mode; may be given several times' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from connect" -l leave -d 'Take the TNC out of KISS mode at the end, by this command line or else by the KISS return frame' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from connect" -l txdelay -d 'Set how long flags are sent before a frame' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from connect" -l persist -d 'Set the chance of taking a clear slot to (N + 1) / 256' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from connect" -l slottime -d 'Set the time between slots' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from connect" -l port -d 'The TNC\'s radio port, from 0 to 15 [default: send on 0, receive on all]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from connect" -l linger -d 'How long to go on after the input ends. With stdin from /dev/null there is no end' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from connect" -l from -d 'The input\'s format, if it should not be detected' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from connect" -l timezone -d 'The zone of times that name none, as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from connect" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from connect" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from connect" -l to -d 'The output\'s format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from connect" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from connect" -l time -d 'Stamp heard frames with the time of day'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from connect" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from connect" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from connect" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from listen" -l from -d 'The input\'s format, if it should not be detected' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from listen" -l timezone -d 'The zone of times that name none, as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from listen" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from listen" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from listen" -l port -d 'The TNC\'s radio port, from 0 to 15 [default: send on 0, receive on all]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from listen" -l linger -d 'How long to go on after the input ends. With stdin from /dev/null there is no end' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from listen" -l to -d 'The output\'s format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from listen" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from listen" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from listen" -s k -l chain -d 'Also pass the input on, heard frames marked [rx], and mark our own [tx]'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from listen" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from listen" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from pty" -l from -d 'The input\'s format, if it should not be detected' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from pty" -l timezone -d 'The zone of times that name none, as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from pty" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from pty" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from pty" -l port -d 'The TNC\'s radio port, from 0 to 15 [default: send on 0, receive on all]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from pty" -l linger -d 'How long to go on after the input ends. With stdin from /dev/null there is no end' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from pty" -l to -d 'The output\'s format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from pty" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from pty" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from pty" -s k -l chain -d 'Also pass the input on, heard frames marked [rx], and mark our own [tx]'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from pty" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from pty" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from help" -f -a "decode" -d 'Turn KISS bytes into frames'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from help" -f -a "encode" -d 'Turn frames into KISS bytes'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from help" -f -a "connect" -d 'Drive a KISS TNC over TCP or a serial port'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from help" -f -a "listen" -d 'Be a KISS TNC on a TCP port'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from help" -f -a "pty" -d 'Be a KISS TNC on a pseudo-terminal'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from help" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -l call -d 'Our call sign' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -l alias -d 'Hops to replace with our call (UIDIGI)' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -l trace -d 'Count down NAMEn-N, and put our call before it (UITRACE)' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -l flood -d 'Count down NAMEn-N (UIFLOOD)' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -l flood-id -d 'When to put our call into a flooded path' -r -f -a "id\t'Always'
noid\t'Never'
first\t'Only as the first digipeater'"
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -l dupe -d 'Drop a frame with the source, destination and info of one repeated less than this before' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -l max-hops -d 'Refuse NAMEn-N if n or N is above this' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -l for -d 'Run for this long, even if the input ends sooner' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -l from -d 'The input\'s format, if it should not be detected' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -l timezone -d 'The zone of times that name none, as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -l to -d 'The output\'s format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -l explain -d 'Say on stderr why each frame was or was not repeated'
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -s k -l chain -d 'Also pass the input on, heard frames marked [rx], and mark our own [tx]'
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -l replay -d 'Take the frames\' own times for the clock, and never sleep'
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l file -d 'Take the text from this file, read anew for each beacon' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l meta -d 'Send this file as the SAREX meta beacon: up to 1,792 bytes in frames to WORLD, by default every 3m' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l call -d 'Our call sign' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l dest -d 'The destination [default: APRS]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l path -d 'Digipeaters, as WIDE1-1,WIDE2-1' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l every -d 'Repeat with this period' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l start -d 'Send the first after this long, or at this time, instead of at once' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l after -d 'Send once each time that nothing has been heard for this long' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l count -d 'Stop after so many; with no period, send them all at once' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l jitter -d 'Delay each repeat by a random time up to this' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l seed -d 'Seed of the jitter' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l position -d 'Make the text the comment of this position, in degrees north and east' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l symbol -d 'The position\'s symbol: its table or overlay, then its code' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l altitude -d 'The position\'s altitude' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l bulletin -d 'Make the text a bulletin: a digit or a letter, then any group of up to five' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l message-to -d 'Make the text a message to this station' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l id -d 'The message\'s id, which asks for an ack' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l for -d 'Run for this long, even if the input ends sooner' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l from -d 'The input\'s format, if it should not be detected' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l timezone -d 'The zone of times that name none, as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l to -d 'The output\'s format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l preview -d 'Show the beacon as a Kenwood TH-D7 would, instead of sending it'
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l status -d 'Make the text a status'
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l compressed -d 'Compress the position'
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -s k -l chain -d 'Also pass the input on, heard frames marked [rx], and mark our own [tx]'
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l replay -d 'Take the frames\' own times for the clock, and never sleep'
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l call -d 'Our call sign' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l dest -d 'The destination [default: APRS]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l path -d 'Digipeaters, as WIDE1-1,WIDE2-1' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l style -d 'The form of the frames' -r -f -a "aprs\t'T# with five values from 0 to 255 and eight bits'
hires\t'The same with values from 0 to 999'
mim\t'T# with four values from 0 to 255 and five bits'
base91\t'Up to five values from 0 to 8280, in the comment of a position'"
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l defs -d 'Load PARM, UNIT, EQNS and BITS messages from this file, which may be any log' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l cal -d 'A calibration: ande, pcsat-b, psat, satt4 or a TOML file' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l columns -d 'What each column is, in turn or as HEADING=WHAT: A1 to B8, a channel\'s name, time, seq, bits, lat, lon, alt, or - to skip it' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l range -d 'The values that a column can have, for live input: its heading or A1 to A5, as in Temp=-60..40' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l seq -d 'The first sequence number; it wraps after 999, or 8280 in base91' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l bits -d 'The bits of rows that have none, B1 first' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l comment -d 'Text to go with each report' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l position -d 'The position that carries base91 telemetry [default: unknown]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l symbol -d 'The symbol of a position: its table, then its code [default: /O, a balloon, in a sheet; /- for --position]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l timezone -d 'The zone of times that name none, as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l to -d 'The output\'s format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l send-defs -d 'Begin with the PARM, UNIT, EQNS and BITS messages; with no --defs or --cal, they are made from the sheet'
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l clamp -d 'Send the nearest value that fits instead of refusing, and count those values'
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l strict -d 'Exit 1 also if a column or a time was left out'
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l from -d 'The input\'s format, if it should not be detected' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l timezone -d 'The zone of times that name none, as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l defs -d 'Load PARM, UNIT, EQNS and BITS messages from this file, which may be any log' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l cal -d 'A calibration: ande, pcsat-b, psat, satt4 or a TOML file' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l save-defs -d 'Keep the definitions in this file for next time, beside those it has' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l call -d 'Only these stations; * and ? match as in a shell' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l since -d 'Only from this time on' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l until -d 'Only before this time' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l field -d 'Only the channels or fields with these names; * and ? match as in a shell' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l to -d 'The output\'s format' -r -f -a "csv\t'A row for each channel of each sample'
wide\t'CSV with a row for each sample and a column for each channel, for one station or one layout'
json\t'An object for each sample'
table\t'The telemetry page, to read'
influx\t'InfluxDB\'s line protocol'"
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l plot -d 'Also draw a panel for each channel, always backfilled and without copies' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l ksy -d 'Read binary frames by a Kaitai Struct layout. Repeat it as CALL=FILE for several satellites. From a folder, each frame gets the layout that checks for its call sign' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l time-field -d 'Take each sample\'s time from this field: a Unix time, a date as text, or seconds since the start' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l explain -d 'Print the first frame, or the Nth, as a tree with offsets' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l with-position -d 'Also take a report\'s position, altitude, speed and course as channels'
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l backfill -d 'Apply each station\'s first definitions to its earlier samples; output waits for the end of the input'
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l unique -d 'Drop the copies that came through other digipeaters or stations'
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l info-only -d 'Give the layout only the info field, without the AX.25 header'
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l split-arrays -d 'Give each element of an array its own channel: NAME_0, NAME_1 and so on'
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand speak" -l call -d 'Our call sign' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand speak" -l dest -d 'The destination [default: APRS]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand speak" -l path -d 'Digipeaters, as WIDE1-1,WIDE2-1' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand speak" -l style -d 'How a message is written' -r -f -a "ande\t'For ANDE\'s speech module: W!B4APR says text'
plain\t'For any synthesiser: W B 4 A P R says text'
msgs\t'The frame\'s monitor line'"
complete -c sattnc -n "__fish_sattnc_using_subcommand speak" -l ack-style -d 'How an ack is written' -r -f -a "standard\t'ack123, which radios expect'
ande\t'ack{123, as ANDE\'s specification has it'"
complete -c sattnc -n "__fish_sattnc_using_subcommand speak" -l ack-from -d 'Send acks from this call, as ANDE does from MYCALL' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand speak" -l speech -d 'Add the lines to this file, or write them to this device' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand speak" -l wav -d 'Also make audio with espeak-ng, in this file or on stdout for -' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand speak" -l for -d 'Run for this long, even if the input ends sooner' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand speak" -l from -d 'The input\'s format, if it should not be detected' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand speak" -l timezone -d 'The zone of times that name none, as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand speak" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand speak" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand speak" -l to -d 'The output\'s format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand speak" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand speak" -l ack -d 'Acknowledge messages that have an id and match our SSID too'
complete -c sattnc -n "__fish_sattnc_using_subcommand speak" -s k -l chain -d 'Also pass the input on, heard frames marked [rx], and mark our own [tx]'
complete -c sattnc -n "__fish_sattnc_using_subcommand speak" -l replay -d 'Take the frames\' own times for the clock, and never sleep'
complete -c sattnc -n "__fish_sattnc_using_subcommand speak" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand speak" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand speak" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand seu-scan" -l call -d 'Our call sign' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand seu-scan" -l dest -d 'The destination [default: APRS]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand seu-scan" -l path -d 'Digipeaters, as WIDE1-1,WIDE2-1' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand seu-scan" -l size -d 'How much RAM to test, with K, M or G for powers of 1024' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand seu-scan" -l pattern -d 'What the memory is filled with: 1, 2, 4 or 8 bytes in hex' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand seu-scan" -l reference -d 'Compare the dumps with this image instead of the pattern' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand seu-scan" -l every -d 'Scan with this period' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand seu-scan" -l inject -d 'Flip so many bits of the RAM first, for a rehearsal' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand seu-scan" -l seed -d 'Seed of the bits flipped' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand seu-scan" -l for -d 'Run for this long, even if the input ends sooner' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand seu-scan" -l from -d 'The input\'s format, if it should not be detected' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand seu-scan" -l timezone -d 'The zone of times that name none, as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand seu-scan" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand seu-scan" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand seu-scan" -l to -d 'The output\'s format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand seu-scan" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand seu-scan" -l list -d 'Give each flip\'s address, bit and direction: as comments among text frames, otherwise on stderr'
complete -c sattnc -n "__fish_sattnc_using_subcommand seu-scan" -s k -l chain -d 'Also pass the input on, heard frames marked [rx], and mark our own [tx]'
complete -c sattnc -n "__fish_sattnc_using_subcommand seu-scan" -l replay -d 'Take the frames\' own times for the clock, and never sleep'
complete -c sattnc -n "__fish_sattnc_using_subcommand seu-scan" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand seu-scan" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand seu-scan" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l satyaml -d 'Take the modes from a satellite\'s description, in gr-satellites\' SatYAML' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l transmitter -d 'Of that description, only the transmitter that has this in its name' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l mark -d 'The mark tone of AFSK [default: 1200, or 1600 at 300 baud]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l space -d 'The space tone of AFSK [default: 2200, or 1800 at 300 baud]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l carrier -d 'The carrier of BPSK, which to a receiver is only a hint [default: 1500, or 1.25 times the baud rate]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -s r -l rate -d 'Samples a second of raw input, which has no header to say' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l sample-format -d 'How raw input is coded; cu8, cs16 and cf32 are u8, s16le and f32le [default: s16le]' -r -f -a "u8\t''
s8\t''
s16le\t''
s16be\t''
s24le\t''
s24be\t''
s32le\t''
s32be\t''
f32le\t''
f32be\t''
f64le\t''
f64be\t''
mulaw\t''
alaw\t''"
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l channels -d 'How many channels raw input interleaves [default: 1]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l channel -d 'Search only this channel: left, right, or a number from 0' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l offset -d 'How far the signal is above the centre of the I/Q, to within 15 kHz' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l start -d 'Give times of day, from that of the first sample; "now" follows the clock, and "name" reads each file\'s name' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l timezone -d 'The zone of a start time that names none, as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l to -d 'The output\'s format; JSON ends with the summary, and with CSV that goes to stderr' -r -f -a "table\t''
csv\t''
json\t''"
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l plot -d 'Also draw the waterfall, the SNR of each burst, and the eye and spectrum of the best one' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l burst -d 'Draw the eye and spectrum of this burst instead, as the output numbers them' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -s B -l baud -d 'Symbols a second, from 300 to 57600, as 9600 or 9k6 [default: all that are common]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l modem -d 'The modulation [default: auto]' -r -f -a "afsk\t'Two audio tones'
fsk\t'Levels that shift an FM carrier directly, as G3RUH and GMSK do'
g3ruh\t'FSK, at 9600 baud unless told'
gmsk\t'The same'
bpsk\t'A carrier in SSB audio whose phase is reversed'
auto\t'To receive: all the common modes and framings at once, or all of one --baud or --framing'"
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l framing -d 'How frames are marked off and checked [default: all, or ax25 if the modem is given]' -r -f -a "ax25\t'AX.25'
ax100-asm\t'AX100 ASM+Golay'
ax100-rs\t'AX100 Reed Solomon'
usp\t'USP'
geoscan\t'GEOSCAN'
light1\t'Light-1'
u482c\t'U482C'
ao40\t'AO-40 FEC'
il2p\t'IL2P'"
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l no-scramble -d 'Leave the G3RUH scrambler out of AX.25 on FSK and BPSK, or the randomiser out of ax100-asm'
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l iq -d 'The input is I/Q from an SDR: stereo WAV, or raw cu8, cs16 or cf32 at up to 3.2 million samples a second'
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l no-repair -d 'Never change doubtful bits to make a frame\'s FCS right'
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l strict -d 'Exit 1 if any audio was damaged and left out'
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand aprs" -l from -d 'The input\'s format, if it should not be detected' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand aprs" -l timezone -d 'The zone of times that name none, as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand aprs" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand aprs" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand aprs" -l call -d 'Only these stations; * and ? match as in a shell' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand aprs" -l since -d 'Only from this time on' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand aprs" -l until -d 'Only before this time' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand aprs" -l to -d 'The output\'s format' -r -f -a "text\t'A line for each frame, to read'
json\t'An object for each frame'
csv\t'A row for each position'
gpx\t'A track for each station, for GPS programs'
kml\t'The same for Google Earth'
geojson\t'The same for web maps'"
complete -c sattnc -n "__fish_sattnc_using_subcommand aprs" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand aprs" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand aprs" -l unique -d 'Drop the copies that came through other digipeaters or stations'
complete -c sattnc -n "__fish_sattnc_using_subcommand aprs" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand aprs" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand convert" -l from -d 'The input\'s format, if it should not be detected' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand convert" -l timezone -d 'The zone of times that name none, as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand convert" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand convert" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand convert" -l call -d 'Only these stations; * and ? match as in a shell' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand convert" -l since -d 'Only from this time on' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand convert" -l until -d 'Only before this time' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand convert" -l to -d 'The output\'s format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand convert" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand convert" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand convert" -l unique -d 'Drop the copies that came through other digipeaters or stations'
complete -c sattnc -n "__fish_sattnc_using_subcommand convert" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand convert" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand connect" -l tnc -d 'The KISS TNC' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand connect" -l speed -d 'The serial port\'s speed' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand connect" -l call -d 'Our call sign' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand connect" -l path -d 'Digipeaters, as WIDE1-1,WIDE2-1' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand connect" -l linger -d 'After the input has ended, disconnect once the station has been silent for this long' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand connect" -s B -l baud -d 'The channel\'s speed, from which the time that our frames take is reckoned' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand connect" -l frack -d 'How long to wait for an answer after our frames have gone (T1); each digipeater adds twice as much' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand connect" -l retries -d 'How often a frame is sent before the connection is given up (N2)' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand connect" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand connect" -l binary -d 'Change no byte. Otherwise lines end in CR on the air, and control characters are escaped on a terminal'
complete -c sattnc -n "__fish_sattnc_using_subcommand connect" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand connect" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and not __fish_seen_subcommand_from listen help" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and not __fish_seen_subcommand_from listen help" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and not __fish_seen_subcommand_from listen help" -s h -l help -d 'Print help'
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and not __fish_seen_subcommand_from listen help" -f -a "listen" -d 'Be an AGWPE packet engine on a TCP port'
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and not __fish_seen_subcommand_from listen help" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and __fish_seen_subcommand_from listen" -l from -d 'The input\'s format, if it should not be detected' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and __fish_seen_subcommand_from listen" -l timezone -d 'The zone of times that name none, as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and __fish_seen_subcommand_from listen" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and __fish_seen_subcommand_from listen" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and __fish_seen_subcommand_from listen" -l to -d 'The output\'s format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and __fish_seen_subcommand_from listen" -s B -l baud -d 'The channel\'s speed, from which the time that our frames take is reckoned' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and __fish_seen_subcommand_from listen" -l frack -d 'How long to wait for an answer after our frames have gone (T1); each digipeater adds twice as much' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and __fish_seen_subcommand_from listen" -l retries -d 'How often a frame is sent before the connection is given up (N2)' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and __fish_seen_subcommand_from listen" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and __fish_seen_subcommand_from listen" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and __fish_seen_subcommand_from listen" -s k -l chain -d 'Also pass the input on, heard frames marked [rx], and mark our own [tx]'
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and __fish_seen_subcommand_from listen" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and __fish_seen_subcommand_from listen" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and __fish_seen_subcommand_from help" -f -a "listen" -d 'Be an AGWPE packet engine on a TCP port'
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and __fish_seen_subcommand_from help" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c sattnc -n "__fish_sattnc_using_subcommand igate" -l call -d 'Our call sign, with an SSID that no other program of ours logs in with' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand igate" -l passcode -d 'Its passcode, or -1 only to follow the feed [default: $SATTNC_PASSCODE]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand igate" -l server -d 'The APRS-IS server' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand igate" -l filter -d 'Print what the server sends for this filter, as heard frames' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand igate" -l timeout -d 'Reconnect if the server says nothing for this long' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand igate" -l for -d 'Run for this long, even if the input ends sooner' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand igate" -l from -d 'The input\'s format, if it should not be detected' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand igate" -l timezone -d 'The zone of times that name none, as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand igate" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand igate" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand igate" -l to -d 'The output\'s format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand igate" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand igate" -s k -l chain -d 'Also pass the input on, heard frames marked [rx], and mark our own [tx]'
complete -c sattnc -n "__fish_sattnc_using_subcommand igate" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand igate" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand igate" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand submit" -l from -d 'The input\'s format, if it should not be detected' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand submit" -l timezone -d 'The zone of times that name none, as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand submit" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand submit" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand submit" -l url -d 'The server\'s address for submissions, by HTTP or HTTPS' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand submit" -l norad -d 'The satellite\'s NORAD number. Check it: a wrong one pollutes the database' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand submit" -l call -d 'Our call sign, or the station\'s name' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand submit" -l position -d 'Where we are, in degrees north and east' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand submit" -l from-call -d 'Only the frames from these call signs; * and ? match as in a shell' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand submit" -l spool -d 'Keep frames in this folder until the server has them' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand submit" -l to -d 'The output\'s format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand submit" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand submit" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand submit" -l dry-run -d 'Print each form that would be posted, and post none'
complete -c sattnc -n "__fish_sattnc_using_subcommand submit" -s k -l chain -d 'Also pass the input on, heard frames marked [rx], and mark our own [tx]'
complete -c sattnc -n "__fish_sattnc_using_subcommand submit" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand submit" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -l set -d 'One more line of the listing, as \'MYCALL N0CALL\'' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -l sensors -d 'CSV of the analog inputs\' counts and the bits, followed as it grows' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -l serial-in -d 'Lines for the device\'s serial port; stdin for a device that has no receiver' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -l serial-out -d 'Where its serial output goes; without this, only speech is shown, on stderr' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -l state -d 'Keep the robot\'s serial numbers and lists in this file' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -l seed -d 'Seed of the login challenges, for a rehearsal that must repeat' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -l for -d 'Run for this long, even if the input ends sooner' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -l from -d 'The input\'s format, if it should not be detected' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -l timezone -d 'The zone of times that name none, as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -l to -d 'The output\'s format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -l show -d 'Print the listing that results, and exit'
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -l list -d 'Name the profiles, and exit'
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -l power -d 'End with the time and charge spent asleep, receiving and transmitting, on stderr'
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -s k -l chain -d 'Also pass the input on, heard frames marked [rx], and mark our own [tx]'
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -l replay -d 'Take the frames\' own times for the clock, and never sleep'
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -l call -d 'Our call sign' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -l message -d 'What follows each serial number' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -l state -d 'Keep the serial numbers and the lists in this file, through any kill' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -l every -d 'How often the lists are sent' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -l list-length -d 'How many calls each list holds' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -s B -l baud -d 'The speed of the channel, from which the time to wait for an answer is reckoned' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -l worked-to -d 'The destination of the list of calls worked' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -l heard-to -d 'The destination of the list of calls heard' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -l for -d 'Run for this long, even if the input ends sooner' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -l from -d 'The input\'s format, if it should not be detected' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -l timezone -d 'The zone of times that name none, as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -l to -d 'The output\'s format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -s k -l chain -d 'Also pass the input on, heard frames marked [rx], and mark our own [tx]'
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -l replay -d 'Take the frames\' own times for the clock, and never sleep'
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -a "reconcile" -d 'Merge the robot\'s lists from many stations\' logs into one CSV'
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and __fish_seen_subcommand_from reconcile" -l from -d 'The input\'s format, if it should not be detected' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and __fish_seen_subcommand_from reconcile" -l timezone -d 'The zone of times that name none, as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and __fish_seen_subcommand_from reconcile" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and __fish_seen_subcommand_from reconcile" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and __fish_seen_subcommand_from reconcile" -l call -d 'Only the lists of this robot' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and __fish_seen_subcommand_from reconcile" -l worked-to -d 'The destination of the list of calls worked' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and __fish_seen_subcommand_from reconcile" -l heard-to -d 'The destination of the list of calls heard' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and __fish_seen_subcommand_from reconcile" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and __fish_seen_subcommand_from reconcile" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and __fish_seen_subcommand_from reconcile" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and __fish_seen_subcommand_from reconcile" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and __fish_seen_subcommand_from help" -f -a "reconcile" -d 'Merge the robot\'s lists from many stations\' logs into one CSV'
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and __fish_seen_subcommand_from help" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and not __fish_seen_subcommand_from receive dir get send outbox header request serve rehearse help" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and not __fish_seen_subcommand_from receive dir get send outbox header request serve rehearse help" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and not __fish_seen_subcommand_from receive dir get send outbox header request serve rehearse help" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and not __fish_seen_subcommand_from receive dir get send outbox header request serve rehearse help" -f -a "receive" -d 'Gather a satellite\'s directory and files from frames'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and not __fish_seen_subcommand_from receive dir get send outbox header request serve rehearse help" -f -a "dir" -d 'List the files that the store knows of, newest first'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and not __fish_seen_subcommand_from receive dir get send outbox header request serve rehearse help" -f -a "get" -d 'Write a file\'s body, unzipped if it is PKZIP'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and not __fish_seen_subcommand_from receive dir get send outbox header request serve rehearse help" -f -a "send" -d 'Queue a file for upload'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and not __fish_seen_subcommand_from receive dir get send outbox header request serve rehearse help" -f -a "outbox" -d 'List the letters that are queued for upload, or cancel one'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and not __fish_seen_subcommand_from receive dir get send outbox header request serve rehearse help" -f -a "header" -d 'Explain a PACSAT file\'s header, and check its checksums'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and not __fish_seen_subcommand_from receive dir get send outbox header request serve rehearse help" -f -a "request" -d 'Make the request frames for what the store lacks'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and not __fish_seen_subcommand_from receive dir get send outbox header request serve rehearse help" -f -a "serve" -d 'Be the satellite, and broadcast a folder\'s files'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and not __fish_seen_subcommand_from receive dir get send outbox header request serve rehearse help" -f -a "rehearse" -d 'Replay a whole pass between `serve` and `receive --auto`'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and not __fish_seen_subcommand_from receive dir get send outbox header request serve rehearse help" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -l store -d 'The folder that holds one satellite\'s directory and files' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -l call -d 'Our call sign' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -l sat -d 'The satellite\'s broadcast call; frames from others are passed over [default: any]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -s B -l baud -d 'The speed of the uplink' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -l title -d 'Ask only for files with such a title; * and ? match as in a shell' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -l max-size -d 'Ask only for files up to this size' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -l paclen -d 'The most info in a frame of an upload' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -l for -d 'Run for this long, even if the input ends sooner' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -l from -d 'The input\'s format, if it should not be detected' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -l timezone -d 'The zone of times that name none, as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -l to -d 'The output\'s format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -l auto -d 'Ask for what is missing, whenever the queue is open and we are not in it; and upload the outbox, whenever the uplink is open'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -l mine -d 'Ask only for files that are addressed to our call'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -s k -l chain -d 'Also pass the input on, heard frames marked [rx], and mark our own [tx]'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -l replay -d 'Take the frames\' own times for the clock, and never sleep'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from dir" -l store -d 'The folder that holds one satellite\'s directory and files' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from dir" -l dest -d 'Only the files that are addressed to this call' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from dir" -l to -d 'The output\'s format' -r -f -a "table\t''
csv\t''
json\t''"
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from dir" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from dir" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from dir" -s h -l help -d 'Print help'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from get" -l store -d 'The folder that holds one satellite\'s directory and files' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from get" -l dir -d 'Write into this folder, under the sender\'s names made harmless; nothing there is replaced' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from get" -l max-size -d 'The most to unzip' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from get" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from get" -l raw -d 'Do not unzip'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from get" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from get" -s h -l help -d 'Print help'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from send" -l store -d 'The folder that holds one satellite\'s directory and files' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from send" -l call -d 'Our call sign' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from send" -l dest -d 'Whom it is for: a call sign, several with spaces between them, or ALL' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from send" -l title -d 'Its title in the directory [default: the file\'s name]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from send" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from send" -l zip -d 'Compress it with PKZIP'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from send" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from send" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from outbox" -l store -d 'The folder that holds one satellite\'s directory and files' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from outbox" -l cancel -d 'Send no more of the letter with this number' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from outbox" -l to -d 'The output\'s format' -r -f -a "table\t''
csv\t''
json\t''"
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from outbox" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from outbox" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from outbox" -s h -l help -d 'Print help'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from header" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from header" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from header" -s h -l help -d 'Print help'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from request" -l store -d 'The folder that holds one satellite\'s directory and files; without it, everything is lacking' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from request" -l call -d 'Our call sign' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from request" -l sat -d 'The satellite\'s broadcast call' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from request" -l to -d 'The output\'s format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from request" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from request" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from request" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from serve" -s B -l baud -d 'The speed of the downlink, which sets how fast frames follow each other' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from serve" -l every -d 'How often the queue is announced' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from serve" -l call -d 'Our broadcast call' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from serve" -l count -d 'Send everything unasked only so many times; 0 waits for requests' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from serve" -l for -d 'Run for this long, even if the input ends sooner' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from serve" -l from -d 'The input\'s format, if it should not be detected' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from serve" -l timezone -d 'The zone of times that name none, as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from serve" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from serve" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from serve" -l to -d 'The output\'s format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from serve" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from serve" -s k -l chain -d 'Also pass the input on, heard frames marked [rx], and mark our own [tx]'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from serve" -l replay -d 'Take the frames\' own times for the clock, and never sleep'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from serve" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from serve" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from serve" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from rehearse" -s B -l baud -d 'The speed of the downlink, which sets how fast frames follow each other' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from rehearse" -l every -d 'How often the queue is announced' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from rehearse" -l store -d 'The folder that holds one satellite\'s directory and files' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from rehearse" -l call -d 'The ground station\'s call sign' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from rehearse" -l title -d 'Ask only for files with such a title; * and ? match as in a shell' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from rehearse" -l max-size -d 'Ask only for files up to this size' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from rehearse" -l paclen -d 'The most info in a frame of an upload' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from rehearse" -l loss -d 'The share of frames that is lost' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from rehearse" -l seed -d 'Seed of the losses' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from rehearse" -l for -d 'How long the pass lasts' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from rehearse" -l to -d 'The output\'s format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from rehearse" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from rehearse" -l mine -d 'Ask only for files that are addressed to our call'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from rehearse" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from rehearse" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from help" -f -a "receive" -d 'Gather a satellite\'s directory and files from frames'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from help" -f -a "dir" -d 'List the files that the store knows of, newest first'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from help" -f -a "get" -d 'Write a file\'s body, unzipped if it is PKZIP'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from help" -f -a "send" -d 'Queue a file for upload'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from help" -f -a "outbox" -d 'List the letters that are queued for upload, or cancel one'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from help" -f -a "header" -d 'Explain a PACSAT file\'s header, and check its checksums'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from help" -f -a "request" -d 'Make the request frames for what the store lacks'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from help" -f -a "serve" -d 'Be the satellite, and broadcast a folder\'s files'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from help" -f -a "rehearse" -d 'Replay a whole pass between `serve` and `receive --auto`'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from help" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c sattnc -n "__fish_sattnc_using_subcommand calibration" -l from-ksy -d 'Print a calibration to fill in, with a channel for each number in this Kaitai Struct layout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand calibration" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand calibration" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand calibration" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand links" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand links" -l bare -d 'Name them demod, and not sattnc-demod; convert and beacon may then hide other programs'
complete -c sattnc -n "__fish_sattnc_using_subcommand links" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand links" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand man" -l dir -d 'Write every page into this folder' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand man" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand man" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand man" -s h -l help -d 'Print help'
complete -c sattnc -n "__fish_sattnc_using_subcommand completions" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand completions" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand completions" -s h -l help -d 'Print help'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect aprs convert connect agw igate submit run robot pacsat calibration links man completions help" -f -a "demod" -d 'Find frames in audio'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect aprs convert connect agw igate submit run robot pacsat calibration links man completions help" -f -a "mod" -d 'Turn frames into audio'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect aprs convert connect agw igate submit run robot pacsat calibration links man completions help" -f -a "kiss" -d 'Speak KISS: convert it, drive a TNC, or be one'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect aprs convert connect agw igate submit run robot pacsat calibration links man completions help" -f -a "digi" -d 'Repeat frames as a digipeater'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect aprs convert connect agw igate submit run robot pacsat calibration links man completions help" -f -a "beacon" -d 'Make a beacon, once or on a schedule'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect aprs convert connect agw igate submit run robot pacsat calibration links man completions help" -f -a "tlm-encode" -d 'Make telemetry frames of values or of sensor CSV'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect aprs convert connect agw igate submit run robot pacsat calibration links man completions help" -f -a "tlm-decode" -d 'Decode the telemetry in frames and logs to engineering units'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect aprs convert connect agw igate submit run robot pacsat calibration links man completions help" -f -a "speak" -d 'Speak APRS messages, and acknowledge them'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect aprs convert connect agw igate submit run robot pacsat calibration links man completions help" -f -a "seu-scan" -d 'Count the bits that radiation has flipped, in RAM or in memory dumps'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect aprs convert connect agw igate submit run robot pacsat calibration links man completions help" -f -a "inspect" -d 'Measure a transmitter, and show why a recording does not decode'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect aprs convert connect agw igate submit run robot pacsat calibration links man completions help" -f -a "aprs" -d 'Say what APRS frames mean, or make tracks of them'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect aprs convert connect agw igate submit run robot pacsat calibration links man completions help" -f -a "convert" -d 'Convert frames from any format to any other'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect aprs convert connect agw igate submit run robot pacsat calibration links man completions help" -f -a "connect" -d 'Connect to a station, as netcat does to a host'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect aprs convert connect agw igate submit run robot pacsat calibration links man completions help" -f -a "agw" -d 'Speak AGWPE, for programs such as UISS that have no KISS'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect aprs convert connect agw igate submit run robot pacsat calibration links man completions help" -f -a "igate" -d 'Pass heard frames on to APRS-IS, or follow its feed'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect aprs convert connect agw igate submit run robot pacsat calibration links man completions help" -f -a "submit" -d 'Send frames to a telemetry database, such as SatNOGS DB'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect aprs convert connect agw igate submit run robot pacsat calibration links man completions help" -f -a "run" -d 'Be a whole spacecraft, from a profile or a TNC\'s command listing'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect aprs convert connect agw igate submit run robot pacsat calibration links man completions help" -f -a "robot" -d 'Work callers unattended, as the SAREX robot did'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect aprs convert connect agw igate submit run robot pacsat calibration links man completions help" -f -a "pacsat" -d 'Be a PACSAT ground station, or the satellite'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect aprs convert connect agw igate submit run robot pacsat calibration links man completions help" -f -a "calibration" -d 'Print a built-in calibration, or one to fill in for a layout'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect aprs convert connect agw igate submit run robot pacsat calibration links man completions help" -f -a "links" -d 'Make a link to this program for each command'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect aprs convert connect agw igate submit run robot pacsat calibration links man completions help" -f -a "man" -d 'Print a manual page, or write them all'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect aprs convert connect agw igate submit run robot pacsat calibration links man completions help" -f -a "completions" -d 'Print the completions for a shell'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect aprs convert connect agw igate submit run robot pacsat calibration links man completions help" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and __fish_seen_subcommand_from kiss" -f -a "decode" -d 'Turn KISS bytes into frames'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and __fish_seen_subcommand_from kiss" -f -a "encode" -d 'Turn frames into KISS bytes'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and __fish_seen_subcommand_from kiss" -f -a "connect" -d 'Drive a KISS TNC over TCP or a serial port'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and __fish_seen_subcommand_from kiss" -f -a "listen" -d 'Be a KISS TNC on a TCP port'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and __fish_seen_subcommand_from kiss" -f -a "pty" -d 'Be a KISS TNC on a pseudo-terminal'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and __fish_seen_subcommand_from agw" -f -a "listen" -d 'Be an AGWPE packet engine on a TCP port'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and __fish_seen_subcommand_from robot" -f -a "reconcile" -d 'Merge the robot\'s lists from many stations\' logs into one CSV'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and __fish_seen_subcommand_from pacsat" -f -a "receive" -d 'Gather a satellite\'s directory and files from frames'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and __fish_seen_subcommand_from pacsat" -f -a "dir" -d 'List the files that the store knows of, newest first'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and __fish_seen_subcommand_from pacsat" -f -a "get" -d 'Write a file\'s body, unzipped if it is PKZIP'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and __fish_seen_subcommand_from pacsat" -f -a "send" -d 'Queue a file for upload'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and __fish_seen_subcommand_from pacsat" -f -a "outbox" -d 'List the letters that are queued for upload, or cancel one'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and __fish_seen_subcommand_from pacsat" -f -a "header" -d 'Explain a PACSAT file\'s header, and check its checksums'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and __fish_seen_subcommand_from pacsat" -f -a "request" -d 'Make the request frames for what the store lacks'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and __fish_seen_subcommand_from pacsat" -f -a "serve" -d 'Be the satellite, and broadcast a folder\'s files'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and __fish_seen_subcommand_from pacsat" -f -a "rehearse" -d 'Replay a whole pass between `serve` and `receive --auto`'
