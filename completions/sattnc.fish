# Print an optspec for argparse to handle cmd's options that are independent of any subcommand.
function __fish_sattnc_global_optspecs
    string join \n q/quiet h/help V/version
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

complete -c sattnc -n "__fish_sattnc_needs_command" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_needs_command" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_needs_command" -s V -l version -d 'Print version'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "demod" -d 'Find AX.25 frames in audio'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "mod" -d 'Turn frames into audio'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "convert" -d 'Convert frames from any format to any other'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "man" -d 'Print a manual page, or write them all'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "completions" -d 'Print the completions for a shell'
complete -c sattnc -n "__fish_sattnc_needs_command" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l baud -d 'Bits a second: 300 and 1200 are AFSK; 4800, 9600 and 19200 are G3RUH FSK' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l mark -d 'The mark tone of AFSK [default: 1200, or 1600 at 300 baud]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l space -d 'The space tone of AFSK [default: 2200, or 1800 at 300 baud]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l rate -d 'Samples a second of raw input, which has no header to say' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l sample-format -d 'How raw input is coded' -r -f -a "u8\t''
s8\t''
s16le\t''
s16be\t''
s24le\t''
s32le\t''
f32le\t''
f64le\t''"
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l channels -d 'How many channels raw input interleaves' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l channel -d 'Search only this channel: left, right, or a number from 0' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l start -d 'Stamp frames with the time of day, given that of the first sample or "now"' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l to -d 'The output\'s format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l time -d 'Stamp each frame with the seconds into the audio at which it ended (JSON always is)'
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -l no-repair -d 'Never change doubtful bits to make a frame\'s FCS right'
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand demod" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l from -d 'The input\'s format, if it should not be detected' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l baud -d 'Bits a second: 300 and 1200 are AFSK; 4800, 9600 and 19200 are G3RUH FSK' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l mark -d 'The mark tone of AFSK [default: 1200, or 1600 at 300 baud]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l space -d 'The space tone of AFSK [default: 2200, or 1800 at 300 baud]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -s o -l output -d 'Write to this file instead of stdout' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l rate -d 'Samples a second' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l level -d 'The peak level, as 0.5, 50% or -6dB' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l txdelay -d 'How long flags are sent before a frame' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l txtail -d 'How long flags are sent after a frame' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l gap -d 'Silence after each burst' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l twist -d 'Decibels by which AFSK\'s space tone is louder than its mark tone' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l tone -d 'Send a tone instead of frames' -r -f -a "mark\t''
space\t''
alternate\t''"
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l for -d 'How long the tone lasts [default: 5s]' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l noise -d 'Add white noise, to leave this Eb/N0; the sum is turned down so that it does not clip' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l seed -d 'Seed of the noise, to make the same audio again' -r
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l strict -d 'Exit 1 if any record was bad'
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l raw -d 'Write raw s16le samples with no WAV header'
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -l timed -d 'Place each stamped frame so that it ends at its time, or as soon after as it can'
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand mod" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand convert" -l from -d 'The input\'s format, if it should not be detected' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand convert" -l to -d 'The output\'s format' -r -f -a "text\t'TNC2 monitor lines: SRC>DST,DIGI*:info'
json\t'One object a line'
hex\t'The frame\'s bytes without FCS, one frame a line'
kiss\t'KISS data frames'"
complete -c sattnc -n "__fish_sattnc_using_subcommand convert" -l strict -d 'Exit 1 if any record was bad'
complete -c sattnc -n "__fish_sattnc_using_subcommand convert" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand convert" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c sattnc -n "__fish_sattnc_using_subcommand man" -l dir -d 'Write every page into this folder' -r -F
complete -c sattnc -n "__fish_sattnc_using_subcommand man" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand man" -s h -l help -d 'Print help'
complete -c sattnc -n "__fish_sattnc_using_subcommand completions" -s q -l quiet -d 'Print only errors on stderr: no notes, summary or progress bar'
complete -c sattnc -n "__fish_sattnc_using_subcommand completions" -s h -l help -d 'Print help'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod convert man completions help" -f -a "demod" -d 'Find AX.25 frames in audio'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod convert man completions help" -f -a "mod" -d 'Turn frames into audio'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod convert man completions help" -f -a "convert" -d 'Convert frames from any format to any other'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod convert man completions help" -f -a "man" -d 'Print a manual page, or write them all'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod convert man completions help" -f -a "completions" -d 'Print the completions for a shell'
complete -c sattnc -n "__fish_sattnc_using_subcommand help; and not __fish_seen_subcommand_from demod mod convert man completions help" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
