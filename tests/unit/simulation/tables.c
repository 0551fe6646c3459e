#include "tests/unit/simulation/tables.h"

#define LINE_PTT_KEYS "ptt = <rts|dtr|gpio|gpio|none>\n"
#define FTPLUS_KEYS "firmware = <auto|1.3|1.6>\nbaud = <1200|4800|9600|9600|38400|115200>\n"

// clang-format off
const char common_keys[] =
    "simulate = yes\n"
    "tx_timeout = <1|2|3|6>\n"
    "on_disconnect = <auto|auto|unkey|hold>\n"
    "<||interlock = mast\n>"
    "<|inhibit = GPIO3\n>"
    "bystander_unkey = <no|no|yes>\n";

const struct radio_kind radio_kinds[] = {
    { FT757, "hf",
      "model = ft757gx\n"
      "<cat = yaesu\n" LINE_PTT_KEYS
      "|cat = ftplus\n" FTPLUS_KEYS LINE_PTT_KEYS
      "|cat = kenwood\n" FTPLUS_KEYS LINE_PTT_KEYS
      "|cat = kenwood\n" FTPLUS_KEYS "ptt = cat\n>"
      "<|key_line = GPIO4\n>"
      "<||tx_bands = 20m 7000k-7100k\n|tx_bands = any\n>",
      "<140<0|1|2|7>4<0|5><0|3><0|7>|707<1|4>000|14000000|14350000|14349900|"
      "<14350010|13999990|7150000|9500000|500000|30000000>>",
      "<14100000|7050000|14400000|9000000>" },
    { IC255, "vhf",
      "model = ic255a\n"
      "<||timing = long\n|sim_cpu = slow\n>"
      "<|retune_keyed = no\nsim_retune_keyed = no\n>"
      "<|||ptt = none\n>"
      "<|tx_bands = 144M-146M\n|tx_bands = any\n>",
      "<145<0|2|5><00|25|12>000|144800000|144000000|146000000|"
      "<143995000|146005000|148195000|7000000>>",
      "<145300000|144500000|143900000|148100000>" },
    { FS5000, "spy",
      "model = fs5000\n"
      "<|tx_changeover = 0.3\nrx_changeover = 0.1\n|tx_changeover = 0.3\n>"
      "<|tx_bands = 20m 7000k-7100k\n|tx_bands = any\n>",
      "<140<1|2|7>4<0|5>00|70<1|3>0000|14000000|14350000|<14351000|7150000|1900000|500000|31000000>>",
      "" },
    { FE5680, "rb",
      "model = fe5680a\n"
      "<|sim_echo = yes\n><|sim_ok = no\n>",
      "<137777.<7|25>|10000000|<3|7|14>0<1|4>0100|0|99000000>",
      "" },
    { 0 },
};

const struct request json_requests[] = {
    { 8, "set_freq", .args = "'hz':$HZ<|||,'vfo':'A'|,'vfo':'B'>" },
    { 2, "set_mode", .args = "'mode':'<USB|CW|FM|AM>'<|,'passband':<0|-1|500|3000>>" },
    { 2, "set_vfo", .args = "'vfo':'<A|B>'" },
    { 2, "set_split", .args = "'on':<true|false|true,'tx_hz':$HZ>" },
    { 2, "set_rit", .args = "<'hz':<0|-500|120|5000|-10000|20000>|'on':<true|false>>" },
    { 2, "set_xit", .args = "<'hz':<0|-500|120|5000|-10000>|'on':<true|false>>" },
    { 2, "set_shift", .args = "'shift':'<+|-|none>'<|,'hz':<100000|600000>>" },
    { 1, "set_step", .args = "'hz':<100|5000|25000>" },
    { 2, "step", .args = "'steps':<1|-1|10|-40>" },
    { 1, "set_band", .args = "<'band':'<20m|40m|2m>'|'steps':<1|-1>>" },
    { 1, "set_cb_channel", .args = "'channel':19" },
    { 1, "<copy_vfo|swap_vfos>", .args = "" },
    { 1, "set_lock", .args = "'on':<false|false|false|true>" },
    { 9, "set_ptt", .args = "'on':true" },
    { 3, "set_ptt", .args = "'on':false" },
    { 3, "send_morse", .args = "'text':'<E|K|TU 73|CQ DE N0CALL>'<|,'wpm':<15|40>>" },
    { 1, "<wait_morse|stop_morse>", .args = "" },
    { 1, "set_key", .args = "'on':<true|false>" },
    { 1, "run_function", .args = "'name':'<tune_aerial|reset>'" },
    { 3, "start_scan", .args = "<'channels':[$HZ,$HZ]|'channels':[$HZ,$HZ,$HZ]|'band':true>" },
    { 1, "<stop_scan|skip_channel|lock_out|clear_lock_out>", .args = "" },
    { 2, "start_pattern", .args = "'script':'<1|2>\\n0.5\\n<0F|8X9|89XQ>'<|,'hz':$HZ><|,'once':true>" },
    { 2, "store_memory", .args = "'number':<1|2><|,'hz':$HZ><||,'duplex':'off'|,'duplex':'split','offset_hz':$HZ>" },
    { 3, "<recall|recall|recall|swap|delete|get>_memory", .args = "'number':<1|2>" },
    { 1, "stop", .args = "" },
    { 2, "get_state", .args = "" },
    { 2, "subscribe", .args = "" },
    { 1, "<set_frequency|set_freq|set_ptt>", .args = "<|'hz':'high'|'on':2>" },
    { 0 },
};

const struct request rigctld_requests[] = {
    { 8, "set_freq", "$HZ", 'F', 0 },
    { 2, "set_mode", "<USB|CW|FM|PKTUSB> <0|-1|500>", 'M', 0 },
    { 3, "set_vfo", "<VFOA|VFOB>", 'V', 0 },
    { 2, "set_split_vfo", "<0 VFOA|1 VFOB|1 VFOA>", 'S', 0 },
    { 2, "set_split_freq", "$HZ", 'I', 0 },
    { 1, "set_split_freq_mode", "$HZ <USB|FM> 0", 'K', 0 },
    { 1, "set_rit", "<0|300|-5000>", 'J', 0 },
    { 1, "set_xit", "<0|300|-5000>", 'Z', 0 },
    { 1, "set_func", "<RIT|XIT> <0|1>", 'U', 0 },
    { 7, "set_ptt", "<1|1|3>", 'T', 0 },
    { 4, "set_ptt", "0", 'T', 0 },
    { 1, "set_rptr_shift", "<+|-|None>", 'R', 0 },
    { 1, "set_mem", "<1|2>", 'E', 0 },
    { 1, "scan", "<MEM|VFO|STOP> 0", 'g', 0 },
    { 2, "vfo_op", "<FROM_VFO|TO_VFO|CPY|XCHG|UP|DOWN|BAND_UP|TOGGLE|TUNE>", 'G', 0 },
    { 2, "send_morse", "<E|5NN|TEST>", 'b', 0 },
    { 1, "stop_morse", "", 0, 0 },
    { 1, "wait_morse", "", 0, 0 },
    { 1, "set_lock_mode", "<0|0|1>", 0, 0 },
    { 3, "get_freq", "", 'f', 1 },
    { 1, "get_mode", "", 'm', 2 },
    { 1, "get_vfo", "", 'v', 1 },
    { 1, "get_ptt", "", 't', 1 },
    { 1, "get_split_vfo", "", 's', 2 },
    { 0 },
};

const struct fault faults[] = {
    { ANY_RADIO, HARM_LINK, "unplug", "plug" },
    { ANY_RADIO, HARM_LINK, "power off", "power on" },
    { ANY_RADIO, HARM_LINK, "cable off", "cable on" },
    { ANY_RADIO, HARM_NONE, "fill disk", "empty disk" },
    { SERIAL, HARM_LINK, "replies off", "replies on" },
    { SERIAL, HARM_LINK, "lose <1|2|3|4|7>", NULL },
    { SERIAL, HARM_LINK, "lose-reply <1|2|5|20>", NULL },
    { SERIAL, HARM_LINK, "noise <1|5|60>", NULL },
    { FT757 | IC255, HARM_DIAL, "dial $DIAL", NULL },
    { FT757 | IC255 | FS5000, HARM_INHIBIT, "inhibit on", "inhibit off" },
    { FS5000 | FE5680, HARM_NONE, "lock off", "lock on" },
    { FS5000, HARM_NONE, "tuner off", "tuner on" },
    { FT757, HARM_HAND, "mox on", "mox off" },
    { IC255, HARM_HAND, "mic on", "mic off" },
    { FT757, HARM_LINK, "hold on", "hold off" },
    { FT757, HARM_NONE, "squelch on", "squelch off" },
    { IC255, HARM_NONE, "signal on", "signal off" },
    { IC255, HARM_LINK, "dv <stuck|dead>", "dv normal" },
    { IC255, HARM_LINK, "hang <1|2|5|9>", "hang 0" },
    { IC255, HARM_LINK, "garbage <FFFFF|00000|3A1B2>", "garbage off" },
    { 0 },
};
// clang-format on
