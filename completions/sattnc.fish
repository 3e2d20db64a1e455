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
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "demod" -d 'Decode frames from audio or I/Q'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "mod" -d 'Turn frames into audio or I/Q'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "kiss" -d 'Convert KISS, use a KISS TNC, or act as one'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "digi" -d 'Repeat frames as a digipeater'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "beacon" -d 'Make a beacon, once or on a schedule'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "tlm-encode" -d 'Make telemetry frames from values or from a CSV file'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "tlm-decode" -d 'Decode the telemetry in frames and logs to engineering units'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "speak" -d 'Speak APRS messages, and acknowledge them'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "seu-scan" -d 'Count the bits that radiation has flipped, in RAM or in memory dumps'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "inspect" -d 'Measure a transmitter, and show why a recording does not decode'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "compare" -d 'Compare the frames that were sent with those that were heard'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "identify" -d 'Name the satellite that sent each frame'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "heard" -d 'Summarise a log: which satellites and stations were heard, when and how well'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "passes" -d 'List the next passes of satellites over a station'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "aprs" -d 'Decode APRS frames, or make tracks for a map'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "pictures" -d 'Make JPEG files from picture frames, or SSDV packets from a JPEG'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "convert" -d 'Convert frames from any format to any other'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "connect" -d 'Make an AX.25 connection to a station, like netcat'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "agw" -d 'Serve programs such as UISS that use AGWPE and not KISS'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "igate" -d 'Pass heard frames on to APRS-IS, or follow its feed'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "submit" -d 'Send frames to a telemetry database, such as SatNOGS DB'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "satnogs" -d 'Decode each pass in a SatNOGS station, in the place of gr-satellites'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "run" -d 'Simulate a spacecraft, from a profile or a TNC\'s command listing'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "robot" -d 'Answer callers automatically, as the SAREX robot did'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "pacsat" -d 'Run a PACSAT ground station, or simulate the satellite'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "calibration" -d 'Print a built-in calibration, or one to fill in for a layout'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "framing" -d 'Print the description of a radio\'s packets, to start your own from'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "links" -d 'Make a link to this program for each command'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "man" -d 'Print a manual page, or write them all'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "completions" -d 'Print the completions for a shell'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l udp -d 'Read live samples from this UDP port, as GQRX, SDR++ and GNU Radio send them; on loopback unless ADDR is given' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -s B -l baud -d 'Symbols a second, from 200 to 57600, as 9600 or 9k6 [default: 1200, or as is usual for the framing]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l modem -d 'The modulation [default: afsk up to 2400 baud and fsk above, or as is usual for the framing]' -r -f -a "afsk\t'Two audio tones'
fsk\t'Direct FSK of the carrier, such as G3RUH and GMSK'
g3ruh\t'The same as fsk, with 9600 baud as the default'
gmsk\t'The same as g3ruh; I/Q is sent with a deviation of a quarter of the speed'
bpsk\t'BPSK in the audio of an SSB receiver'
lora\t'LoRa, in I/Q'
auto\t'For receiving: try all common modes and framings at once; --baud or --framing narrows the choice'"
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l framing -d 'How frames are delimited and checked: a name, or a TOML file that describes your own radio [default: ax25]' -r -f -a "ax25\t'AX.25'
ax100-asm\t'AX100 ASM+Golay'
ax100-rs\t'AX100 Reed Solomon'
usp\t'USP'
u482c\t'U482C'
ao40\t'AO-40 FEC'
il2p\t'IL2P'
foresail1\t'FORESAIL-1'
mobitex\t'Mobitex'
mobitex-nx\t'Mobitex-NX'
beesat1\t'BEESAT-1'
hades\t'HADES-R'
hades-d\t'HADES-D'
mrc100\t'MRC-100'
smog1\t'SMOG-1'
smogp\t'SMOG-P'
openlst\t'OpenLST'
ngham\t'NGHam'
geoscan\t'GEOSCAN'
light1\t'Light-1'
reaktor\t'Reaktor Hello World'
aalto1\t'AALTO-1'
binar1\t'BINAR-1'
binar2\t'BINAR-2'
endurosat\t'Endurosat'
fossasat\t'FOSSASAT'
grizu263a\t'Grizu-263A'
lucky7\t'Lucky-7'
diy1\t'DIY-1'
spino\t'SPINO'
sanosat\t'SanoSat'
3cat1\t'3CAT-1'
tt64\t'TT-64'"
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l satyaml -d 'Take the modes from a satellite\'s description, in gr-satellites\' SatYAML. To receive, repeat it or give a folder, and add --modem auto for the common modes too' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l transmitter -d 'Use only the transmitter in that description whose name contains this' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l mark -d 'The mark tone of AFSK [default: 1200, or 1600 at 300 baud]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l space -d 'The space tone of AFSK [default: 2200, or 1800 at 300 baud]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l carrier -d 'The carrier of BPSK; the receiver takes it only as a hint [default: 1500, or 1.25 times the baud rate]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l spreading-factor -d 'LoRa\'s spreading factor, from 7 to 12; a receiver finds it if it is not given' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l bandwidth -d 'LoRa\'s bandwidth: 31.25k, 41.7k, 62.5k, 125k, 250k or 500k; a receiver finds it if it is not given' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l coding-rate -d 'LoRa\'s coding rate, from 4/5 to 4/8; a receiver needs it only with --packet-length [default: 4/5]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l packet-length -d 'LoRa packets have no header (an implicit one), and are all this long' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -s r -l rate -d 'The sample rate of raw input, which has no header' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l sample-format -d 'How raw input is coded: rtl_fm gives s16le, and rtl_sdr gives cu8; cs16 and cf32 are other names of s16le and f32le [default: s16le]' -r -f -a "u8\t''
s8\t''
u16le\t''
u16be\t''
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
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l offset -d 'How far the signal is above the centre of the I/Q, to within 15 kHz; a list, as -25k,310k; or "all", which finds every signal in the band' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l frequency -l centre -l center -d 'The frequency at the centre of the I/Q, as 436.5M [default: as SigMF or the file\'s name says]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l start -d 'The time of the first sample, so that frames get a time of day; "now" follows the clock, and "name" takes the time from each file\'s name' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l timezone -d 'The time zone for a start time that has none, such as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l to -d 'The output format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l no-scramble -d 'Leave the G3RUH scrambler out of AX.25 on FSK and BPSK, or the randomiser out of ax100-asm'
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l iq -d 'The input is I/Q from an SDR: stereo WAV, or raw cu8, cs16 or cf32 at up to 20 million samples a second'
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l no-repair -d 'Never change doubtful bits to make a frame\'s FCS right'
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l no-crc -d 'Also print LoRa packets that have no CRC. With --packet-length, it says that the packets have none'
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l strict -d 'Exit 1 if any audio was skipped because it was damaged'
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l time -d 'Print the time at which each frame ended, in seconds from the start; JSON always has the time'
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l dcd -d 'Also print an event when the channel becomes busy or clear, so that `mod` can wait for a clear channel'
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l packets -l transport -d 'Print the packets of the KISS stream that the satellite sends across its frames, and not the frames'
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l from -d 'The input format [default: detected]' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l timezone -d 'The time zone for times that have none, such as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -s B -l baud -d 'Symbols a second, from 200 to 57600, as 9600 or 9k6 [default: 1200, or as is usual for the framing]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l modem -d 'The modulation [default: afsk up to 2400 baud and fsk above, or as is usual for the framing]' -r -f -a "afsk\t'Two audio tones'
fsk\t'Direct FSK of the carrier, such as G3RUH and GMSK'
g3ruh\t'The same as fsk, with 9600 baud as the default'
gmsk\t'The same as g3ruh; I/Q is sent with a deviation of a quarter of the speed'
bpsk\t'BPSK in the audio of an SSB receiver'
lora\t'LoRa, in I/Q'
auto\t'For receiving: try all common modes and framings at once; --baud or --framing narrows the choice'"
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l framing -d 'How frames are delimited and checked: a name, or a TOML file that describes your own radio [default: ax25]' -r -f -a "ax25\t'AX.25'
ax100-asm\t'AX100 ASM+Golay'
ax100-rs\t'AX100 Reed Solomon'
usp\t'USP'
u482c\t'U482C'
ao40\t'AO-40 FEC'
il2p\t'IL2P'
foresail1\t'FORESAIL-1'
mobitex\t'Mobitex'
mobitex-nx\t'Mobitex-NX'
beesat1\t'BEESAT-1'
hades\t'HADES-R'
hades-d\t'HADES-D'
mrc100\t'MRC-100'
smog1\t'SMOG-1'
smogp\t'SMOG-P'
openlst\t'OpenLST'
ngham\t'NGHam'
geoscan\t'GEOSCAN'
light1\t'Light-1'
reaktor\t'Reaktor Hello World'
aalto1\t'AALTO-1'
binar1\t'BINAR-1'
binar2\t'BINAR-2'
endurosat\t'Endurosat'
fossasat\t'FOSSASAT'
grizu263a\t'Grizu-263A'
lucky7\t'Lucky-7'
diy1\t'DIY-1'
spino\t'SPINO'
sanosat\t'SanoSat'
3cat1\t'3CAT-1'
tt64\t'TT-64'"
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l satyaml -d 'Take the modes from a satellite\'s description, in gr-satellites\' SatYAML. To receive, repeat it or give a folder, and add --modem auto for the common modes too' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l transmitter -d 'Use only the transmitter in that description whose name contains this' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l mark -d 'The mark tone of AFSK [default: 1200, or 1600 at 300 baud]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l space -d 'The space tone of AFSK [default: 2200, or 1800 at 300 baud]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l carrier -d 'The carrier of BPSK; the receiver takes it only as a hint [default: 1500, or 1.25 times the baud rate]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l spreading-factor -d 'LoRa\'s spreading factor, from 7 to 12; a receiver finds it if it is not given' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l bandwidth -d 'LoRa\'s bandwidth: 31.25k, 41.7k, 62.5k, 125k, 250k or 500k; a receiver finds it if it is not given' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l coding-rate -d 'LoRa\'s coding rate, from 4/5 to 4/8; a receiver needs it only with --packet-length [default: 4/5]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l packet-length -d 'LoRa packets have no header (an implicit one), and are all this long' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l fx25 -d 'Send FX.25 with this many check bytes, in the smallest block that fits' -r -f -a "16\t''
32\t''
64\t''"
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l level -d 'The peak level, with any noise, as 0.5, 50% or -6dB [default: 0.5, and noise may reach full scale]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l txdelay -d 'How long flags or preamble are sent before a frame [default: 300ms, or 8 symbols of LoRa]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l txtail -d 'How long flags or preamble are sent after a frame [default: 20ms]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l gap -d 'Silence after each burst [default: 250ms, or the 8192 samples that sox holds back if that is longer]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l twist -d 'Decibels by which AFSK\'s space tone is louder than its mark tone [default: 0]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l sync-word -d 'LoRa\'s sync word, as one byte in hex [default: 12]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l low-rate -d 'LoRa\'s low data rate optimisation [default: on if a symbol lasts over 16 ms]' -r -f -a "true\t''
false\t''"
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -s r -l rate -d 'Samples a second, up to 192k for audio and 20M for I/Q [default: 48000, or more if the signal needs that]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l sample-format -d 'Write raw I/Q: cs8 for a HackRF, cs16 for a Pluto, cu8 or cf32' -r -f -a "u8\t''
s8\t''
u16le\t''
u16be\t''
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
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l offset -d 'How far the signal is above the centre of the I/Q, as 150k' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l deviation -d 'The peak deviation in I/Q [default: 3k for AFSK, and a third of the speed for FSK]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l drift -d 'How fast the signal moves in I/Q, in hertz a second, from the first sample on' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l ptt -d 'Key a transmitter and send in real time: serial:DEVICE:rts or dtr (-rts or -dtr inverts), rigctld:HOST:PORT (with :data after it for the radio\'s data port), cm108:DEVICE[:GPIO], or vox' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l ptt-lead -d 'The delay between keying the transmitter and the first sample' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l ptt-lag -d 'The delay between the last sample and unkeying; it must be at least the player\'s latency' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l ptt-limit -d 'The longest that the transmitter may be keyed' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l persist -d 'With carrier events in the input, take a clear slot with chance (N + 1) / 256' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l slottime -d 'The time between slots' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l tone -d 'Send a tone instead of frames' -r -f -a "mark\t''
space\t''
alternate\t''"
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l for -d 'How long the tone lasts [default: 5s]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l noise -d 'Add white noise for this Eb/N0 in decibels, or for this SNR of LoRa. With 4..14 or 4..14:0.5, all the frames are sent at each level' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l log -d 'List each frame that is sent in this file, with its time and its Eb/N0, for `compare`' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l seed -d 'The seed for all random choices, to make the same audio again' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l no-scramble -d 'Leave the G3RUH scrambler out of AX.25 on FSK and BPSK, or the randomiser out of ax100-asm'
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l no-crc -d 'Leave out IL2P\'s trailing CRC, or LoRa\'s CRC'
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l invert-iq -d 'Send LoRa with inverted I/Q'
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l lora-aprs -d 'Send frames as the text of LoRa APRS, and not as AX.25 bytes'
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l raw -d 'Write raw s16le samples with no WAV header'
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l iq -d 'Write I/Q for an SDR or a signal generator, as a stereo WAV unless a format is given. An output whose name ends in .cs8, .cu8, .cs16, .cf32 or .sigmf-data needs no option'
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l timed -d 'Place each frame that has a time so that it ends at that time, or as soon as possible after it'
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and not __fish_seen_subcommand_from decode encode connect listen pty help" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and not __fish_seen_subcommand_from decode encode connect listen pty help" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and not __fish_seen_subcommand_from decode encode connect listen pty help" -s h -l help -d 'Print help'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and not __fish_seen_subcommand_from decode encode connect listen pty help" -f -a "decode" -d 'Turn KISS bytes into frames'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and not __fish_seen_subcommand_from decode encode connect listen pty help" -f -a "encode" -d 'Turn frames into KISS bytes'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and not __fish_seen_subcommand_from decode encode connect listen pty help" -f -a "connect" -d 'Use a KISS TNC over TCP or a serial port'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and not __fish_seen_subcommand_from decode encode connect listen pty help" -f -a "listen" -d 'Act as a KISS TNC on a TCP port'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and not __fish_seen_subcommand_from decode encode connect listen pty help" -f -a "pty" -d 'Act as a KISS TNC on a pseudo-terminal'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and not __fish_seen_subcommand_from decode encode connect listen pty help" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from decode" -l port -d 'The TNC\'s radio port, from 0 to 15 [default: send on 0, receive on all]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from decode" -l to -d 'The output format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from decode" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from decode" -l keep-junk -d 'Print frames that have no AX.25 address in hex, instead of counting them as junk'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from decode" -l settings -d 'Print TXDELAY and the other settings as events'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from decode" -l strict -d 'Exit 1 if there was any junk'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from decode" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from decode" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from encode" -l from -d 'The input format [default: detected]' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from encode" -l timezone -d 'The time zone for times that have none, such as Europe/London, EST or +02:00 [default: UTC]' -r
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
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from connect" -l linger -d 'How long to keep running after the input ends. With stdin from /dev/null, it runs until it is stopped' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from connect" -l from -d 'The input format [default: detected]' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from connect" -l timezone -d 'The time zone for times that have none, such as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from connect" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from connect" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from connect" -l to -d 'The output format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from connect" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from connect" -l time -d 'Print the time of day before each frame that is heard'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from connect" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from connect" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from connect" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from listen" -l from -d 'The input format [default: detected]' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from listen" -l timezone -d 'The time zone for times that have none, such as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from listen" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from listen" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from listen" -l port -d 'The TNC\'s radio port, from 0 to 15 [default: send on 0, receive on all]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from listen" -l linger -d 'How long to keep running after the input ends. With stdin from /dev/null, it runs until it is stopped' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from listen" -l to -d 'The output format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from listen" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from listen" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from listen" -s k -l chain -d 'Also pass the input on. Heard frames are marked [rx], and our own frames [tx]'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from listen" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from listen" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from pty" -l from -d 'The input format [default: detected]' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from pty" -l timezone -d 'The time zone for times that have none, such as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from pty" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from pty" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from pty" -l port -d 'The TNC\'s radio port, from 0 to 15 [default: send on 0, receive on all]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from pty" -l linger -d 'How long to keep running after the input ends. With stdin from /dev/null, it runs until it is stopped' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from pty" -l to -d 'The output format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from pty" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from pty" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from pty" -s k -l chain -d 'Also pass the input on. Heard frames are marked [rx], and our own frames [tx]'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from pty" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from pty" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from help" -f -a "decode" -d 'Turn KISS bytes into frames'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from help" -f -a "encode" -d 'Turn frames into KISS bytes'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from help" -f -a "connect" -d 'Use a KISS TNC over TCP or a serial port'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from help" -f -a "listen" -d 'Act as a KISS TNC on a TCP port'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from help" -f -a "pty" -d 'Act as a KISS TNC on a pseudo-terminal'
complete -c sattnc -n "__fish_sattnc_using_subcommand kiss; and __fish_seen_subcommand_from help" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -l call -d 'Our call sign' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -l alias -d 'Hops to replace with our call (UIDIGI)' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -l trace -d 'Count down NAMEn-N, and put our call before it (UITRACE)' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -l flood -d 'Count down NAMEn-N (UIFLOOD)' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -l flood-id -d 'When to put our call into a flooded path' -r -f -a "id\t'Always'
noid\t'Never'
first\t'Only as the first digipeater'"
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -l dupe -d 'Drop a frame if one with the same source, destination and info was repeated within this time' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -l max-hops -d 'Refuse NAMEn-N if n or N is above this' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -l for -d 'Run for this long, even if the input ends sooner' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -l from -d 'The input format [default: detected]' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -l timezone -d 'The time zone for times that have none, such as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -l to -d 'The output format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -l explain -d 'Say on stderr why each frame was or was not repeated'
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -s k -l chain -d 'Also pass the input on. Heard frames are marked [rx], and our own frames [tx]'
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -l replay -d 'Do not wait in real time: the times of any input frames are the clock, and each frame is printed at once with its time'
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand digi" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l file -d 'Take the text from this file, which is read again for each beacon' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l meta -d 'Send this file as the SAREX meta beacon: up to 1,792 bytes in frames to WORLD, by default every 3m' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l call -d 'Our call sign' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l dest -d 'The destination [default: APRS]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l path -d 'Digipeaters, as WIDE1-1,WIDE2-1' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l every -d 'Repeat with this period' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l start -d 'Send the first beacon after this delay or at this time, instead of at once' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l after -d 'Send once each time that nothing has been heard for this long' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l count -d 'Stop after this many beacons; with no period, send them all at once' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l jitter -d 'Delay each repeat by a random time up to this' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l seed -d 'The seed for the random delays' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l position -d 'Make the text the comment of this position, in degrees north and east' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l symbol -d 'The position\'s symbol: its table or overlay, then its code' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l altitude -d 'The position\'s altitude' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l bulletin -d 'Make the text a bulletin: a digit or a letter, then any group of up to five' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l message-to -d 'Make the text a message to this station' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l id -d 'The message\'s id, which asks for an ack' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l for -d 'Run for this long, even if the input ends sooner' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l from -d 'The input format [default: detected]' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l timezone -d 'The time zone for times that have none, such as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l to -d 'The output format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l binary -d 'Send the file\'s bytes exactly as they are, which is the default for a file that is not text'
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l preview -d 'Show the beacon as a Kenwood TH-D7 would, instead of sending it'
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l until-ack -d 'End at the ack of the message, and exit 1 if it was rejected or got no ack'
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l status -d 'Make the text a status'
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l compressed -d 'Compress the position'
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -s k -l chain -d 'Also pass the input on. Heard frames are marked [rx], and our own frames [tx]'
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l replay -d 'Do not wait in real time: the times of any input frames are the clock, and each frame is printed at once with its time'
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand beacon" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l style -d 'The form of the frames' -r -f -a "aprs\t'T# with five values from 0 to 255 and eight bits'
hires\t'The same with values from 0 to 999'
mim\t'T# with four values from 0 to 255 and five bits'
base91\t'Up to five values from 0 to 8280, in the comment of a position'"
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l defs -d 'Load PARM, UNIT, EQNS and BITS messages from this file, which may be any log' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l cal -d 'A calibration: ande, pcsat-b, psat, satt4 or a TOML file. With --ksy, "layout" takes the layout\'s own formulas' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l columns -d 'What each column is, in turn or as HEADING=WHAT: A1 to B8, a channel\'s name, time, seq, bits, lat, lon, ns, ew, alt, course, speed, or - to skip it' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l defs-every -d 'Send those messages again after this many reports; with 0, they are sent only at the start' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l range -d 'The values that a column can have, for live input: its heading or A1 to A5, as in Temp=-60..40' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l seq -d 'The first sequence number; it wraps after 999, or 8280 in base91' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l bits -d 'The bits to send for rows that have none, B1 first' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l comment -d 'Text to go with each report' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l position -d 'The position that carries base91 telemetry, if the rows have none [default: unknown]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l symbol -d 'The symbol of a position: its table, then its code [default: /O, a balloon, for a CSV file; /- for --position]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l gps -d 'Take positions from NMEA in a file, a FIFO or a serial port, or from gpsd: give gpsd, or gpsd:HOST:PORT' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l gps-speed -d 'The speed of the GPS\'s serial port [default: 9600]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l every -d 'Send the newest readings with this period. One that has stopped arriving is left out' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l state -d 'Keep the sequence number in this file, so that it goes on after a restart' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l for -d 'Run for this long, even if the input ends sooner' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l from -d 'The input format [default: detected]' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l timezone -d 'The time zone for times that have none, such as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l to -d 'The output format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l ksy -d 'Make binary frames by a Kaitai Struct layout, from --set or from a CSV file whose headings are its fields' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l template -d 'Start from the first frame in this log that has the fields [default: zeros and the layout\'s fixed contents]' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l set -d 'Give a field a value, by the name that tlm-decode prints; it can be repeated, and wins over a column' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l fill -d 'Fill a field in. NAME=length counts the bytes after it, with +N or -N if you need that. NAME=crc32c is that CRC of the bytes before it, and NAME=crc32c:16 begins at byte 16' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l call -d 'Our call sign' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l dest -d 'The destination [default: APRS]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l path -d 'Digipeaters, as WIDE1-1,WIDE2-1' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l send-defs -d 'Send the PARM, UNIT, EQNS and BITS messages too; with no --defs or --cal, they are made from the CSV file'
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l clamp -d 'Send the nearest value that fits instead of leaving a value out, and count those values'
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -s k -l chain -d 'Also pass the input on. Heard frames are marked [rx], and our own frames [tx]'
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l replay -d 'Do not wait in real time: the times of any input frames are the clock, and each frame is printed at once with its time'
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -l info-only -d 'Give the layout only the info field, without the AX.25 header'
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-encode" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l from -d 'The input format [default: detected]' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l timezone -d 'The time zone for times that have none, such as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l defs -d 'Load PARM, UNIT, EQNS and BITS messages from this file, which may be any log' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l cal -d 'A calibration: ande, pcsat-b, psat, satt4 or a TOML file. With --ksy, "layout" takes the layout\'s own formulas' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l save-defs -d 'Add the definitions to this file, for a later run' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l call -d 'Only these stations; * and ? match as in a shell' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l satellite -d 'Only the frames that `identify` has given to these satellites; * and ? match as in a shell' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l since -d 'Only from this time on' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l until -d 'Only before this time' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l field -d 'Only the channels or fields with these names; * and ? match as in a shell' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l to -d 'The output format' -r -f -a "csv\t'A row for each channel of each sample'
wide\t'CSV with a row for each sample and a column for each channel, for one station or one layout'
json\t'An object for each sample'
table\t'A telemetry page for people to read'
influx\t'InfluxDB\'s line protocol'"
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l plot -d 'Also draw a panel for each channel; the plot always works as with --backfill and --unique' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l ksy -d 'Read binary frames by a Kaitai Struct layout. Repeat it as CALL=FILE for several satellites. From a folder, each frame gets the layout of its satellite, or else the one that checks for its call sign' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l satellites -d 'SatNOGS DB\'s list of satellites, which names their layouts. Frames in JSON from `identify` do not need it' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l time-field -d 'Take each sample\'s time from this field: a Unix time, a date as text, or seconds since the start' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l explain -d 'Print the first frame, or the Nth, as a tree with offsets' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l with-position -d 'Also take a report\'s position, altitude, speed and course as channels'
complete -c sattnc -n "__fish_sattnc_using_subcommand tlm-decode" -l backfill -d 'Wait for the end of a pipe, and apply each station\'s first definitions to its earlier samples, as for files'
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
text\t'For reading: WB4APR to N0CALL via RS0ISS: text'
msgs\t'The frame\'s monitor line'"
complete -c sattnc -n "__fish_sattnc_using_subcommand speak" -l ack-style -d 'How an ack is written' -r -f -a "standard\t'ack123, which radios expect'
ande\t'ack{123, as ANDE\'s specification has it'"
complete -c sattnc -n "__fish_sattnc_using_subcommand speak" -l ack-from -d 'Send acks from this call, as ANDE does from MYCALL' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand speak" -l speech -d 'Add the lines to this file, or write them to this device' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand speak" -l wav -d 'Also make audio with espeak-ng, in this file or on stdout for -' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand speak" -l for -d 'Run for this long, even if the input ends sooner' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand speak" -l from -d 'The input format [default: detected]' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand speak" -l timezone -d 'The time zone for times that have none, such as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand speak" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand speak" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand speak" -l to -d 'The output format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand speak" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand speak" -l ack -d 'Acknowledge messages that have an id and match our SSID too'
complete -c sattnc -n "__fish_sattnc_using_subcommand speak" -s k -l chain -d 'Also pass the input on. Heard frames are marked [rx], and our own frames [tx]'
complete -c sattnc -n "__fish_sattnc_using_subcommand speak" -l replay -d 'Do not wait in real time: the times of any input frames are the clock, and each frame is printed at once with its time'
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
complete -c sattnc -n "__fish_sattnc_using_subcommand seu-scan" -l inject -d 'Flip this many bits of the RAM first, as a test' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand seu-scan" -l seed -d 'The seed for choosing those bits' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand seu-scan" -l for -d 'Run for this long, even if the input ends sooner' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand seu-scan" -l from -d 'The input format [default: detected]' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand seu-scan" -l timezone -d 'The time zone for times that have none, such as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand seu-scan" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand seu-scan" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand seu-scan" -l to -d 'The output format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand seu-scan" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand seu-scan" -l list -d 'Give each flip\'s address, bit and direction: as comments among text frames, otherwise on stderr'
complete -c sattnc -n "__fish_sattnc_using_subcommand seu-scan" -s k -l chain -d 'Also pass the input on. Heard frames are marked [rx], and our own frames [tx]'
complete -c sattnc -n "__fish_sattnc_using_subcommand seu-scan" -l replay -d 'Do not wait in real time: the times of any input frames are the clock, and each frame is printed at once with its time'
complete -c sattnc -n "__fish_sattnc_using_subcommand seu-scan" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand seu-scan" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand seu-scan" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l udp -d 'Read live samples from this UDP port, as GQRX, SDR++ and GNU Radio send them; on loopback unless ADDR is given' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l satyaml -d 'Take the modes from a satellite\'s description, in gr-satellites\' SatYAML. To receive, repeat it or give a folder, and add --modem auto for the common modes too' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l transmitter -d 'Use only the transmitter in that description whose name contains this' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l mark -d 'The mark tone of AFSK [default: 1200, or 1600 at 300 baud]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l space -d 'The space tone of AFSK [default: 2200, or 1800 at 300 baud]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l carrier -d 'The carrier of BPSK; the receiver takes it only as a hint [default: 1500, or 1.25 times the baud rate]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l spreading-factor -d 'LoRa\'s spreading factor, from 7 to 12; a receiver finds it if it is not given' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l bandwidth -d 'LoRa\'s bandwidth: 31.25k, 41.7k, 62.5k, 125k, 250k or 500k; a receiver finds it if it is not given' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l coding-rate -d 'LoRa\'s coding rate, from 4/5 to 4/8; a receiver needs it only with --packet-length [default: 4/5]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l packet-length -d 'LoRa packets have no header (an implicit one), and are all this long' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -s r -l rate -d 'The sample rate of raw input, which has no header' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l sample-format -d 'How raw input is coded: rtl_fm gives s16le, and rtl_sdr gives cu8; cs16 and cf32 are other names of s16le and f32le [default: s16le]' -r -f -a "u8\t''
s8\t''
u16le\t''
u16be\t''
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
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l offset -d 'How far the signal is above the centre of the I/Q, to within 15 kHz; a list, as -25k,310k; or "all", which finds every signal in the band' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l frequency -l centre -l center -d 'The frequency at the centre of the I/Q, as 436.5M [default: as SigMF or the file\'s name says]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l start -d 'The time of the first sample, so that frames get a time of day; "now" follows the clock, and "name" takes the time from each file\'s name' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l timezone -d 'The time zone for a start time that has none, such as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l to -d 'The output format; with JSON the summary is the last line, and with CSV it goes to stderr' -r -f -a "table\t''
csv\t''
json\t''"
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l plot -d 'Also draw the waterfall, the SNR of each burst, and the eye and spectrum of the best one' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l burst -d 'Draw the eye and spectrum of the burst with this number instead' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l limits -d 'Check with your own limits, and the number of frames that you expect' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -s B -l baud -d 'Symbols a second, from 200 to 57600, as 9600 or 9k6 [default: all that are common]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l modem -d 'The modulation [default: auto]' -r -f -a "afsk\t'Two audio tones'
fsk\t'Direct FSK of the carrier, such as G3RUH and GMSK'
g3ruh\t'The same as fsk, with 9600 baud as the default'
gmsk\t'The same as g3ruh; I/Q is sent with a deviation of a quarter of the speed'
bpsk\t'BPSK in the audio of an SSB receiver'
lora\t'LoRa, in I/Q'
auto\t'For receiving: try all common modes and framings at once; --baud or --framing narrows the choice'"
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l framing -d 'How frames are delimited and checked [default: all, or ax25 if the modem is given]' -r -f -a "ax25\t'AX.25'
ax100-asm\t'AX100 ASM+Golay'
ax100-rs\t'AX100 Reed Solomon'
usp\t'USP'
u482c\t'U482C'
ao40\t'AO-40 FEC'
il2p\t'IL2P'
foresail1\t'FORESAIL-1'
mobitex\t'Mobitex'
mobitex-nx\t'Mobitex-NX'
beesat1\t'BEESAT-1'
hades\t'HADES-R'
hades-d\t'HADES-D'
mrc100\t'MRC-100'
smog1\t'SMOG-1'
smogp\t'SMOG-P'
openlst\t'OpenLST'
ngham\t'NGHam'
geoscan\t'GEOSCAN'
light1\t'Light-1'
reaktor\t'Reaktor Hello World'
aalto1\t'AALTO-1'
binar1\t'BINAR-1'
binar2\t'BINAR-2'
endurosat\t'Endurosat'
fossasat\t'FOSSASAT'
grizu263a\t'Grizu-263A'
lucky7\t'Lucky-7'
diy1\t'DIY-1'
spino\t'SPINO'
sanosat\t'SanoSat'
3cat1\t'3CAT-1'
tt64\t'TT-64'"
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l no-scramble -d 'Leave the G3RUH scrambler out of AX.25 on FSK and BPSK, or the randomiser out of ax100-asm'
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l iq -d 'The input is I/Q from an SDR: stereo WAV, or raw cu8, cs16 or cf32 at up to 20 million samples a second'
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l no-repair -d 'Never change doubtful bits to make a frame\'s FCS right'
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l no-crc -d 'Also print LoRa packets that have no CRC. With --packet-length, it says that the packets have none'
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l strict -d 'Exit 1 if any audio was skipped because it was damaged'
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -l check -d 'Give a verdict on each figure, and exit 1 if one is outside its usual range, a burst is damaged, or there is no frame'
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand inspect" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand compare" -l from -d 'The input format [default: detected]' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand compare" -l timezone -d 'The time zone for times that have none, such as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand compare" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand compare" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand compare" -l max-loss -d 'Exit 1 if more than this share of all the frames was lost or changed, as 1% or 0.01' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand compare" -l to -d 'The output format' -r -f -a "table\t''
csv\t''
json\t''"
complete -c sattnc -n "__fish_sattnc_using_subcommand compare" -l plot -d 'Also draw the error rate against the level of a sweep' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand compare" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand compare" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand compare" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand compare" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand identify" -l from -d 'The input format [default: detected]' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand identify" -l timezone -d 'The time zone for times that have none, such as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand identify" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand identify" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand identify" -l satellites -d 'SatYAML files, a folder of them, or SatNOGS DB\'s lists of transmitters and satellites; it can be repeated' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand identify" -l orbits -d 'Orbits, as TLEs or as OMM in JSON or CSV; it can be repeated. Without them, a frame is named only if one satellite alone has its mode and frequency' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand identify" -l position -d 'Where we are, in degrees north and east' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand identify" -l hold -d 'The longest that a frame waits for more of its pass [default: 5m of real time, and 15m of the frames\' own times]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand identify" -l plot -d 'Also draw the frames over the curves of the best objects' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand identify" -l to -d 'The output format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand identify" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand identify" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand identify" -l rank -d 'Take the frames to be from one transmitter, and list the objects by how well their orbits fit them'
complete -c sattnc -n "__fish_sattnc_using_subcommand identify" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand identify" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand heard" -l from -d 'The input format [default: detected]' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand heard" -l timezone -d 'The time zone for times that have none, such as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand heard" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand heard" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand heard" -l call -d 'Only these stations; * and ? match as in a shell' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand heard" -l satellite -d 'Only the frames that `identify` has given to these satellites; * and ? match as in a shell' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand heard" -l since -d 'Only from this time on' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand heard" -l until -d 'Only before this time' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand heard" -l to -d 'The output format' -r -f -a "table\t''
csv\t''
json\t''"
complete -c sattnc -n "__fish_sattnc_using_subcommand heard" -l plot -d 'Also draw frequency against time, with a colour for each satellite' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand heard" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand heard" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand heard" -l unique -d 'Drop the copies that came through other digipeaters or stations'
complete -c sattnc -n "__fish_sattnc_using_subcommand heard" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand heard" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand passes" -l orbits -d 'Orbits, as TLEs or as OMM in JSON or CSV; it can be repeated' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand passes" -l position -d 'Where we are, in degrees north and east' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand passes" -l satellites -d 'Add the frequencies from SatYAML files, a folder of them, or SatNOGS DB\'s lists; it can be repeated' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand passes" -l satellite -d 'Only these satellites; * and ? match as in a shell' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand passes" -l band -d 'Only satellites that transmit between these frequencies, as in 435.3M..437.7M' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand passes" -l start -d 'From this time on, in UTC unless it has a zone' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand passes" -l for -d 'For how long' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand passes" -l min-elevation -d 'Only passes that reach this many degrees' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand passes" -l to -d 'The output format' -r -f -a "table\t''
csv\t''
json\t''"
complete -c sattnc -n "__fish_sattnc_using_subcommand passes" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand passes" -l strict -d 'Exit 1 if any entry of a file was bad'
complete -c sattnc -n "__fish_sattnc_using_subcommand passes" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand passes" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand aprs" -l from -d 'The input format [default: detected]' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand aprs" -l timezone -d 'The time zone for times that have none, such as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand aprs" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand aprs" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand aprs" -l call -d 'Only these stations; * and ? match as in a shell' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand aprs" -l satellite -d 'Only the frames that `identify` has given to these satellites; * and ? match as in a shell' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand aprs" -l since -d 'Only from this time on' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand aprs" -l until -d 'Only before this time' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand aprs" -l to -d 'The output format' -r -f -a "text\t'A line for each frame, for people to read'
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
complete -c sattnc -n "__fish_sattnc_using_subcommand pictures" -l from -d 'The input format [default: detected]' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand pictures" -l timezone -d 'The time zone for times that have none, such as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pictures" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand pictures" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pictures" -l dir -d 'The folder for the pictures, where their pieces are also kept for later runs' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand pictures" -l to -d 'The output format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand pictures" -l encode -d 'Print the SSDV packets of this baseline JPEG, as frames for `sattnc mod`; -k marks them [tx]' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand pictures" -l call -d 'The call sign in the packets, of up to six letters and digits' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pictures" -l id -d 'The picture\'s number, from 0 to 255 [default: worked out from the photo]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pictures" -l quality -d 'From 0, which is the smallest, to 7, which loses nothing' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pictures" -l packet-size -d 'The bytes in a packet, from 64 to 256' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pictures" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand pictures" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand pictures" -s k -l chain -d 'Also pass the input on. Heard frames are marked [rx], and our own frames [tx]'
complete -c sattnc -n "__fish_sattnc_using_subcommand pictures" -l raw -d 'Write the packets as bytes with nothing between them, as the ssdv program does'
complete -c sattnc -n "__fish_sattnc_using_subcommand pictures" -l no-fec -d 'Leave out the Reed-Solomon parity, if the framing corrects errors itself'
complete -c sattnc -n "__fish_sattnc_using_subcommand pictures" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand pictures" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand convert" -l from -d 'The input format [default: detected]' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand convert" -l timezone -d 'The time zone for times that have none, such as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand convert" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand convert" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand convert" -l call -d 'Only these stations; * and ? match as in a shell' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand convert" -l satellite -d 'Only the frames that `identify` has given to these satellites; * and ? match as in a shell' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand convert" -l since -d 'Only from this time on' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand convert" -l until -d 'Only before this time' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand convert" -l to -d 'The output format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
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
complete -c sattnc -n "__fish_sattnc_using_subcommand connect" -s B -l baud -d 'The speed of the channel, used to estimate how long our frames take' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand connect" -l frack -d 'How long to wait for an answer after our frames have gone (T1); each digipeater adds twice as much' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand connect" -l retries -d 'How often a frame is sent before the connection is given up (N2)' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand connect" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand connect" -l binary -d 'Pass all bytes unchanged. Without this, lines end in CR on the air, and control characters are escaped on a terminal'
complete -c sattnc -n "__fish_sattnc_using_subcommand connect" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand connect" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and not __fish_seen_subcommand_from listen help" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and not __fish_seen_subcommand_from listen help" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and not __fish_seen_subcommand_from listen help" -s h -l help -d 'Print help'
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and not __fish_seen_subcommand_from listen help" -f -a "listen" -d 'Run an AGWPE server on a TCP port'
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and not __fish_seen_subcommand_from listen help" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and __fish_seen_subcommand_from listen" -l from -d 'The input format [default: detected]' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and __fish_seen_subcommand_from listen" -l timezone -d 'The time zone for times that have none, such as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and __fish_seen_subcommand_from listen" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and __fish_seen_subcommand_from listen" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and __fish_seen_subcommand_from listen" -l to -d 'The output format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and __fish_seen_subcommand_from listen" -s B -l baud -d 'The speed of the channel, used to estimate how long our frames take' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and __fish_seen_subcommand_from listen" -l frack -d 'How long to wait for an answer after our frames have gone (T1); each digipeater adds twice as much' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and __fish_seen_subcommand_from listen" -l retries -d 'How often a frame is sent before the connection is given up (N2)' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and __fish_seen_subcommand_from listen" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and __fish_seen_subcommand_from listen" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and __fish_seen_subcommand_from listen" -s k -l chain -d 'Also pass the input on. Heard frames are marked [rx], and our own frames [tx]'
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and __fish_seen_subcommand_from listen" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and __fish_seen_subcommand_from listen" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and __fish_seen_subcommand_from help" -f -a "listen" -d 'Run an AGWPE server on a TCP port'
complete -c sattnc -n "__fish_sattnc_using_subcommand agw; and __fish_seen_subcommand_from help" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c sattnc -n "__fish_sattnc_using_subcommand igate" -l call -d 'Our call sign, with an SSID that none of your other programs uses on APRS-IS' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand igate" -l passcode -d 'The APRS-IS passcode, or -1 to only read the feed [default: $SATTNC_PASSCODE]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand igate" -l server -d 'The APRS-IS server' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand igate" -l filter -d 'Print what the server sends for this filter, as heard frames' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand igate" -l timeout -d 'Reconnect if the server says nothing for this long' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand igate" -l for -d 'Run for this long, even if the input ends sooner' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand igate" -l from -d 'The input format [default: detected]' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand igate" -l timezone -d 'The time zone for times that have none, such as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand igate" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand igate" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand igate" -l to -d 'The output format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand igate" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand igate" -s k -l chain -d 'Also pass the input on. Heard frames are marked [rx], and our own frames [tx]'
complete -c sattnc -n "__fish_sattnc_using_subcommand igate" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand igate" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand igate" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand submit" -l from -d 'The input format [default: detected]' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand submit" -l timezone -d 'The time zone for times that have none, such as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand submit" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand submit" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand submit" -l url -d 'The server\'s address for submissions, by HTTP or HTTPS' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand submit" -l norad -d 'The satellite\'s NORAD number, for frames that `identify` has not named. Check it: a wrong number puts false data into the database' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand submit" -l call -d 'Our call sign, or the station\'s name' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand submit" -l position -d 'Where we are, in degrees north and east' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand submit" -l from-call -d 'The satellite\'s call signs; * and ? match as in a shell, so \'*\' takes every frame [default: the main sender]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand submit" -l satellite -d 'Only the frames that `identify` has given to these satellites; * and ? match as in a shell' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand submit" -l spool -d 'Keep frames in this folder until the server has them' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand submit" -l to -d 'The output format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand submit" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand submit" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand submit" -l dry-run -d 'Print what would be posted, and post nothing'
complete -c sattnc -n "__fish_sattnc_using_subcommand submit" -s k -l chain -d 'Also pass the input on. Heard frames are marked [rx], and our own frames [tx]'
complete -c sattnc -n "__fish_sattnc_using_subcommand submit" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand submit" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand satnogs" -l samp_rate -d 'Samples a second' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand satnogs" -l udp_port -d 'The port to listen on' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand satnogs" -l start_time -d 'When the pass began, in UTC; frames get the time of the clock unless this is more than ten minutes from it' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand satnogs" -l kiss_out -d 'The file for the frames and their times' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand satnogs" -l zmq_pub -d 'The client may pass this option; sattnc does not publish by ZeroMQ' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand satnogs" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand satnogs" -l iq -d 'The samples are I/Q, and not audio'
complete -c sattnc -n "__fish_sattnc_using_subcommand satnogs" -l udp -d 'The samples come by UDP, which they always do'
complete -c sattnc -n "__fish_sattnc_using_subcommand satnogs" -l udp_raw -d 'The samples are 32-bit floats, and not 16-bit integers'
complete -c sattnc -n "__fish_sattnc_using_subcommand satnogs" -l ignore_unknown_args -d 'The client passes this option; it has no effect'
complete -c sattnc -n "__fish_sattnc_using_subcommand satnogs" -l satcfg -d 'The client passes this option; it has no effect'
complete -c sattnc -n "__fish_sattnc_using_subcommand satnogs" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand satnogs" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -l set -d 'One more line of the listing, as \'MYCALL N0CALL\'' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -l sensors -d 'A CSV file with the counts of the analog inputs and the bits; new rows are read as they are added' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -l serial-in -d 'Lines for the device\'s serial port; stdin for a device that has no receiver' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -l serial-out -d 'Where its serial output goes; without this, only speech is shown, on stderr' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -l state -d 'Keep the robot\'s serial numbers and lists in this file' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -l seed -d 'The seed for the login challenges, to repeat a simulation exactly' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -l for -d 'Run for this long, even if the input ends sooner' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -l from -d 'The input format [default: detected]' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -l timezone -d 'The time zone for times that have none, such as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -l to -d 'The output format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -l show -d 'Print the resulting listing, and exit'
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -l list -d 'List the profiles, and exit'
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -l power -d 'End with the time and charge spent asleep, receiving and transmitting, on stderr'
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -s k -l chain -d 'Also pass the input on. Heard frames are marked [rx], and our own frames [tx]'
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -l replay -d 'Do not wait in real time: the times of any input frames are the clock, and each frame is printed at once with its time'
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand run" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -l call -d 'Our call sign' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -l message -d 'The text that follows each serial number' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -l state -d 'Keep the serial numbers and the lists in this file, so that they survive a restart' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -l every -d 'How often the lists are sent' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -l list-length -d 'How many calls each list holds' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -s B -l baud -d 'The speed of the channel, used to estimate how long to wait for an answer' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -l worked-to -d 'The destination of the list of calls worked' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -l heard-to -d 'The destination of the list of calls heard' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -l for -d 'Run for this long, even if the input ends sooner' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -l from -d 'The input format [default: detected]' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -l timezone -d 'The time zone for times that have none, such as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -l to -d 'The output format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -s k -l chain -d 'Also pass the input on. Heard frames are marked [rx], and our own frames [tx]'
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -l replay -d 'Do not wait in real time: the times of any input frames are the clock, and each frame is printed at once with its time'
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -a "reconcile" -d 'Merge the robot\'s lists from many stations\' logs into one CSV'
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and not __fish_seen_subcommand_from reconcile help" -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and __fish_seen_subcommand_from reconcile" -l from -d 'The input format [default: detected]' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand robot; and __fish_seen_subcommand_from reconcile" -l timezone -d 'The time zone for times that have none, such as Europe/London, EST or +02:00 [default: UTC]' -r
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
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and not __fish_seen_subcommand_from receive dir get send outbox header request serve rehearse help" -f -a "receive" -d 'Collect a satellite\'s directory and files from frames'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and not __fish_seen_subcommand_from receive dir get send outbox header request serve rehearse help" -f -a "dir" -d 'List the files in the store\'s directory, newest first'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and not __fish_seen_subcommand_from receive dir get send outbox header request serve rehearse help" -f -a "get" -d 'Write a file\'s body, unzipped if it is PKZIP'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and not __fish_seen_subcommand_from receive dir get send outbox header request serve rehearse help" -f -a "send" -d 'Queue a file for upload'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and not __fish_seen_subcommand_from receive dir get send outbox header request serve rehearse help" -f -a "outbox" -d 'List the letters that are queued for upload, or cancel one'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and not __fish_seen_subcommand_from receive dir get send outbox header request serve rehearse help" -f -a "header" -d 'Explain a PACSAT file\'s header, and check its checksums'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and not __fish_seen_subcommand_from receive dir get send outbox header request serve rehearse help" -f -a "request" -d 'Make the frames that request what is missing from the store'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and not __fish_seen_subcommand_from receive dir get send outbox header request serve rehearse help" -f -a "serve" -d 'Simulate the satellite, and broadcast the files in a folder'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and not __fish_seen_subcommand_from receive dir get send outbox header request serve rehearse help" -f -a "rehearse" -d 'Simulate a whole pass between `serve` and `receive --auto`'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and not __fish_seen_subcommand_from receive dir get send outbox header request serve rehearse help" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -l store -d 'The folder that holds one satellite\'s directory and files' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -l call -d 'Our call sign' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -l sat -d 'The satellite\'s broadcast call; frames from others are skipped [default: any]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -s B -l baud -d 'The speed of the uplink' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -l title -d 'Ask only for files with such a title; * and ? match as in a shell' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -l max-size -d 'Ask only for files up to this size' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -l paclen -d 'The most bytes of info in each frame of an upload' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -l for -d 'Run for this long, even if the input ends sooner' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -l from -d 'The input format [default: detected]' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -l timezone -d 'The time zone for times that have none, such as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -l to -d 'The output format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -l auto -d 'Request missing data whenever the queue is open and we are not in it. Upload the outbox whenever the uplink is open'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -l mine -d 'Ask only for files that are addressed to our call'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -s k -l chain -d 'Also pass the input on. Heard frames are marked [rx], and our own frames [tx]'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -l replay -d 'Do not wait in real time: the times of any input frames are the clock, and each frame is printed at once with its time'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from receive" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from dir" -l store -d 'The folder that holds one satellite\'s directory and files' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from dir" -l dest -d 'Only the files that are addressed to this call' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from dir" -l to -d 'The output format' -r -f -a "table\t''
csv\t''
json\t''"
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from dir" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from dir" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from dir" -s h -l help -d 'Print help'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from get" -l store -d 'The folder that holds one satellite\'s directory and files' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from get" -l dir -d 'Write into this folder, with the sender\'s file names made safe; existing files are never replaced' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from get" -l max-size -d 'The largest size to unzip' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from get" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from get" -l raw -d 'Do not unzip'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from get" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from get" -s h -l help -d 'Print help'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from send" -l store -d 'The folder that holds one satellite\'s directory and files' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from send" -l call -d 'Our call sign' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from send" -l dest -d 'The addressee: a call sign, several with spaces between them, or ALL' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from send" -l title -d 'Its title in the directory [default: the file\'s name]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from send" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from send" -l zip -d 'Compress it with PKZIP'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from send" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from send" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from outbox" -l store -d 'The folder that holds one satellite\'s directory and files' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from outbox" -l cancel -d 'Cancel the upload of the letter with this number' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from outbox" -l to -d 'The output format' -r -f -a "table\t''
csv\t''
json\t''"
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from outbox" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from outbox" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from outbox" -s h -l help -d 'Print help'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from header" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from header" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from header" -s h -l help -d 'Print help'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from request" -l store -d 'The folder that holds one satellite\'s directory and files; without it, everything is requested' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from request" -l call -d 'Our call sign' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from request" -l sat -d 'The satellite\'s broadcast call' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from request" -l to -d 'The output format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from request" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from request" -s k -l chain -d 'Mark our frames [tx], so that a later command with -k passes them on to be sent'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from request" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from request" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from serve" -s B -l baud -d 'The speed of the downlink, which sets how fast frames follow each other' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from serve" -l every -d 'How often the queue is announced' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from serve" -l call -d 'Our broadcast call' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from serve" -l count -d 'Broadcast everything only this many times without a request; 0 waits for requests' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from serve" -l for -d 'Run for this long, even if the input ends sooner' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from serve" -l from -d 'The input format [default: detected]' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'
raw\t'Each file is the bytes of one frame'"
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from serve" -l timezone -d 'The time zone for times that have none, such as Europe/London, EST or +02:00 [default: UTC]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from serve" -l date-order -d 'How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it' -r -f -a "dmy\t'Day, month, year'
mdy\t'Month, day, year'
ymd\t'Year, month, day, for a year of two digits'"
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from serve" -l year -d 'The year of the first date that has none, as in syslog' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from serve" -l to -d 'The output format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from serve" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from serve" -s k -l chain -d 'Also pass the input on. Heard frames are marked [rx], and our own frames [tx]'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from serve" -l replay -d 'Do not wait in real time: the times of any input frames are the clock, and each frame is printed at once with its time'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from serve" -l strict -d 'Exit 1 if any record was bad, or anything else in the input was lost'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from serve" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from serve" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from rehearse" -s B -l baud -d 'The speed of the downlink, which sets how fast frames follow each other' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from rehearse" -l every -d 'How often the queue is announced' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from rehearse" -l store -d 'The folder that holds one satellite\'s directory and files' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from rehearse" -l call -d 'The ground station\'s call sign' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from rehearse" -l title -d 'Ask only for files with such a title; * and ? match as in a shell' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from rehearse" -l max-size -d 'Ask only for files up to this size' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from rehearse" -l paclen -d 'The most bytes of info in each frame of an upload' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from rehearse" -l loss -d 'The share of frames that is lost' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from rehearse" -l seed -d 'The seed for the random losses' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from rehearse" -l for -d 'How long the pass lasts' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from rehearse" -l to -d 'The output format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from rehearse" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from rehearse" -l mine -d 'Ask only for files that are addressed to our call'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from rehearse" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from rehearse" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from help" -f -a "receive" -d 'Collect a satellite\'s directory and files from frames'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from help" -f -a "dir" -d 'List the files in the store\'s directory, newest first'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from help" -f -a "get" -d 'Write a file\'s body, unzipped if it is PKZIP'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from help" -f -a "send" -d 'Queue a file for upload'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from help" -f -a "outbox" -d 'List the letters that are queued for upload, or cancel one'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from help" -f -a "header" -d 'Explain a PACSAT file\'s header, and check its checksums'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from help" -f -a "request" -d 'Make the frames that request what is missing from the store'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from help" -f -a "serve" -d 'Simulate the satellite, and broadcast the files in a folder'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from help" -f -a "rehearse" -d 'Simulate a whole pass between `serve` and `receive --auto`'
complete -c sattnc -n "__fish_sattnc_using_subcommand pacsat; and __fish_seen_subcommand_from help" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c sattnc -n "__fish_sattnc_using_subcommand calibration" -l from-ksy -d 'Print a calibration to fill in, with a channel for each number in this Kaitai Struct layout. The formulas in its `doc` lines are filled in already' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand calibration" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand calibration" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand calibration" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand framing" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand framing" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand framing" -s h -l help -d 'Print help (see more with \'--help\')'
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
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect compare identify heard passes aprs pictures convert connect agw igate submit satnogs run robot pacsat calibration framing links man completions help" -f -a "demod" -d 'Decode frames from audio or I/Q'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect compare identify heard passes aprs pictures convert connect agw igate submit satnogs run robot pacsat calibration framing links man completions help" -f -a "mod" -d 'Turn frames into audio or I/Q'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect compare identify heard passes aprs pictures convert connect agw igate submit satnogs run robot pacsat calibration framing links man completions help" -f -a "kiss" -d 'Convert KISS, use a KISS TNC, or act as one'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect compare identify heard passes aprs pictures convert connect agw igate submit satnogs run robot pacsat calibration framing links man completions help" -f -a "digi" -d 'Repeat frames as a digipeater'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect compare identify heard passes aprs pictures convert connect agw igate submit satnogs run robot pacsat calibration framing links man completions help" -f -a "beacon" -d 'Make a beacon, once or on a schedule'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect compare identify heard passes aprs pictures convert connect agw igate submit satnogs run robot pacsat calibration framing links man completions help" -f -a "tlm-encode" -d 'Make telemetry frames from values or from a CSV file'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect compare identify heard passes aprs pictures convert connect agw igate submit satnogs run robot pacsat calibration framing links man completions help" -f -a "tlm-decode" -d 'Decode the telemetry in frames and logs to engineering units'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect compare identify heard passes aprs pictures convert connect agw igate submit satnogs run robot pacsat calibration framing links man completions help" -f -a "speak" -d 'Speak APRS messages, and acknowledge them'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect compare identify heard passes aprs pictures convert connect agw igate submit satnogs run robot pacsat calibration framing links man completions help" -f -a "seu-scan" -d 'Count the bits that radiation has flipped, in RAM or in memory dumps'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect compare identify heard passes aprs pictures convert connect agw igate submit satnogs run robot pacsat calibration framing links man completions help" -f -a "inspect" -d 'Measure a transmitter, and show why a recording does not decode'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect compare identify heard passes aprs pictures convert connect agw igate submit satnogs run robot pacsat calibration framing links man completions help" -f -a "compare" -d 'Compare the frames that were sent with those that were heard'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect compare identify heard passes aprs pictures convert connect agw igate submit satnogs run robot pacsat calibration framing links man completions help" -f -a "identify" -d 'Name the satellite that sent each frame'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect compare identify heard passes aprs pictures convert connect agw igate submit satnogs run robot pacsat calibration framing links man completions help" -f -a "heard" -d 'Summarise a log: which satellites and stations were heard, when and how well'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect compare identify heard passes aprs pictures convert connect agw igate submit satnogs run robot pacsat calibration framing links man completions help" -f -a "passes" -d 'List the next passes of satellites over a station'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect compare identify heard passes aprs pictures convert connect agw igate submit satnogs run robot pacsat calibration framing links man completions help" -f -a "aprs" -d 'Decode APRS frames, or make tracks for a map'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect compare identify heard passes aprs pictures convert connect agw igate submit satnogs run robot pacsat calibration framing links man completions help" -f -a "pictures" -d 'Make JPEG files from picture frames, or SSDV packets from a JPEG'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect compare identify heard passes aprs pictures convert connect agw igate submit satnogs run robot pacsat calibration framing links man completions help" -f -a "convert" -d 'Convert frames from any format to any other'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect compare identify heard passes aprs pictures convert connect agw igate submit satnogs run robot pacsat calibration framing links man completions help" -f -a "connect" -d 'Make an AX.25 connection to a station, like netcat'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect compare identify heard passes aprs pictures convert connect agw igate submit satnogs run robot pacsat calibration framing links man completions help" -f -a "agw" -d 'Serve programs such as UISS that use AGWPE and not KISS'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect compare identify heard passes aprs pictures convert connect agw igate submit satnogs run robot pacsat calibration framing links man completions help" -f -a "igate" -d 'Pass heard frames on to APRS-IS, or follow its feed'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect compare identify heard passes aprs pictures convert connect agw igate submit satnogs run robot pacsat calibration framing links man completions help" -f -a "submit" -d 'Send frames to a telemetry database, such as SatNOGS DB'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect compare identify heard passes aprs pictures convert connect agw igate submit satnogs run robot pacsat calibration framing links man completions help" -f -a "satnogs" -d 'Decode each pass in a SatNOGS station, in the place of gr-satellites'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect compare identify heard passes aprs pictures convert connect agw igate submit satnogs run robot pacsat calibration framing links man completions help" -f -a "run" -d 'Simulate a spacecraft, from a profile or a TNC\'s command listing'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect compare identify heard passes aprs pictures convert connect agw igate submit satnogs run robot pacsat calibration framing links man completions help" -f -a "robot" -d 'Answer callers automatically, as the SAREX robot did'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect compare identify heard passes aprs pictures convert connect agw igate submit satnogs run robot pacsat calibration framing links man completions help" -f -a "pacsat" -d 'Run a PACSAT ground station, or simulate the satellite'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect compare identify heard passes aprs pictures convert connect agw igate submit satnogs run robot pacsat calibration framing links man completions help" -f -a "calibration" -d 'Print a built-in calibration, or one to fill in for a layout'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect compare identify heard passes aprs pictures convert connect agw igate submit satnogs run robot pacsat calibration framing links man completions help" -f -a "framing" -d 'Print the description of a radio\'s packets, to start your own from'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect compare identify heard passes aprs pictures convert connect agw igate submit satnogs run robot pacsat calibration framing links man completions help" -f -a "links" -d 'Make a link to this program for each command'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect compare identify heard passes aprs pictures convert connect agw igate submit satnogs run robot pacsat calibration framing links man completions help" -f -a "man" -d 'Print a manual page, or write them all'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect compare identify heard passes aprs pictures convert connect agw igate submit satnogs run robot pacsat calibration framing links man completions help" -f -a "completions" -d 'Print the completions for a shell'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod kiss digi beacon tlm-encode tlm-decode speak seu-scan inspect compare identify heard passes aprs pictures convert connect agw igate submit satnogs run robot pacsat calibration framing links man completions help" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and __fish_seen_subcommand_from kiss" -f -a "decode" -d 'Turn KISS bytes into frames'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and __fish_seen_subcommand_from kiss" -f -a "encode" -d 'Turn frames into KISS bytes'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and __fish_seen_subcommand_from kiss" -f -a "connect" -d 'Use a KISS TNC over TCP or a serial port'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and __fish_seen_subcommand_from kiss" -f -a "listen" -d 'Act as a KISS TNC on a TCP port'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and __fish_seen_subcommand_from kiss" -f -a "pty" -d 'Act as a KISS TNC on a pseudo-terminal'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and __fish_seen_subcommand_from agw" -f -a "listen" -d 'Run an AGWPE server on a TCP port'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and __fish_seen_subcommand_from robot" -f -a "reconcile" -d 'Merge the robot\'s lists from many stations\' logs into one CSV'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and __fish_seen_subcommand_from pacsat" -f -a "receive" -d 'Collect a satellite\'s directory and files from frames'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and __fish_seen_subcommand_from pacsat" -f -a "dir" -d 'List the files in the store\'s directory, newest first'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and __fish_seen_subcommand_from pacsat" -f -a "get" -d 'Write a file\'s body, unzipped if it is PKZIP'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and __fish_seen_subcommand_from pacsat" -f -a "send" -d 'Queue a file for upload'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and __fish_seen_subcommand_from pacsat" -f -a "outbox" -d 'List the letters that are queued for upload, or cancel one'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and __fish_seen_subcommand_from pacsat" -f -a "header" -d 'Explain a PACSAT file\'s header, and check its checksums'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and __fish_seen_subcommand_from pacsat" -f -a "request" -d 'Make the frames that request what is missing from the store'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and __fish_seen_subcommand_from pacsat" -f -a "serve" -d 'Simulate the satellite, and broadcast the files in a folder'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and __fish_seen_subcommand_from pacsat" -f -a "rehearse" -d 'Simulate a whole pass between `serve` and `receive --auto`'
