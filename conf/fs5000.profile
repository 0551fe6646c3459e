# What shackd does to an FS5000's lines for each operation. docs/radios/fs5000.md has the format.
#
# THE ORDER OF SIGNALS IS NOT PUBLISHED. All of this is assumed, unless it says "documented", and it
# has been tested only against a simulator. To correct it, copy this file, name the copy with
# "profile = FILE" in the radio's section, and try it into a dummy load.
#
#   set LINE on|off          fc fman rxon tdc narrow tune ptt key
#   set data|lpf VALUE       a number, d1 to d7 (the frequency's digits, 10 MHz first), or filter
#   latch VALUE...           runs [latch] once for each value, which is called "digit" there
#   wait TIME                "200 ms", "2 s", or a setting: latch_ms tx_changeover rx_changeover
#   await INPUT on|off TIME  lock tuned; the operation fails if the time runs out
#   optional STEP            leaves the step out if its line is not wired

format 1

# The highest frequency of each low-pass filter, in MHz. The first has code 0 on the lpf lines.
filters 3 4.5 6.5 10 15 22 30

[latch]
set data digit
wait latch_ms
set fc on
wait latch_ms
set fc off
wait latch_ms

[receiver_on]
set rxon on                     # documented: pin 8 high switches the radio on
wait 20 ms

[receiver_off]
set rxon off

[narrow]
set narrow on

[wide]
optional set narrow off

[receive_frequency]
latch d1 d2 d3 d4 d5 d6 d7

# The digits here are those of the frequency on the air less tx_offset (documented: 200 kHz).
[transmit_frequency]
latch d1 d2 d3 d4 d5 d6 d7

[low_pass]
set lpf filter

[transmitter_on]
optional await lock on 500 ms
set ptt on
wait tx_changeover              # documented: about 3 s

# shackd has already dropped key and then ptt. Undo here whatever else [transmitter_on] did.
[transmitter_off]
wait rx_changeover              # documented: about 1 s

# Runs after [transmitter_on], and is followed by [transmitter_off].
[tune_aerial]
set tune on
wait 100 ms
set key on
wait 2 s
optional await tuned on 10 s
set key off
wait 20 ms
set tune off

# Afterwards shackd switches the receiver on, and restores its filters and its frequency.
[reset]
set rxon off
set data 0
set fc off
optional set fman off
optional set tdc off
wait 500 ms
