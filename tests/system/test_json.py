"""The JSON-lines protocol as a socket sees it."""

import json
import signal

import harness


class JsonTest(harness.TestCase):
    def setUp(self):
        self.shackd = self.daemon(harness.FTPLUS + harness.IC255A)
        self.client = self.shackd.json()

    def refusal(self, method, **params):
        with self.assertRaises(harness.JsonError) as caught:
            self.client.call(method, **params)
        return caught.exception


class Methods(JsonTest):
    def test_list_radios(self):
        radios = [(radio["name"], radio["model"]) for radio in self.client.call("list_radios")]
        self.assertEqual(radios, [("hf", "ft757gx"), ("vhf", "ic255a")])

    def test_get_state(self):
        state = self.client.call("get_state", radio="vhf")
        expected = dict(radio="vhf", online=True, mode="FM", vfo="A", split=False, ptt=False,
                        dcd=False, assumed=False)
        self.assertEqual({key: state[key] for key in expected}, expected)
        self.assertIn(state["hz"], range(143800000, 148200000, 5000))

    def test_set_freq_answers_with_what_the_radio_tunes(self):
        self.assertEqual(self.client.call("set_freq", radio="hf", hz=14074003)["hz"], 14074000)
        self.assertEqual(self.client.call("set_freq", radio="vhf", hz=145524000)["hz"], 145525000)
        self.assertEqual(self.shackd.rigctld("vhf").ask("f"), "145525000")

    def test_set_mode(self):
        self.assertEqual(self.client.call("set_mode", radio="hf", mode="CW")["mode"], "CW")
        self.assertEqual(self.shackd.rigctld().ask("m"), "CW")

    def test_set_ptt_and_stop(self):
        self.client.call("set_freq", radio="hf", hz=14074000)
        self.assertTrue(self.client.call("set_ptt", radio="hf", on=True)["ptt"])
        self.assertFalse(self.shackd.state("vhf")["ptt"])
        self.assertFalse(self.client.call("set_ptt", radio="hf", on=False)["ptt"])
        self.client.call("set_ptt", radio="hf", on=True)
        self.assertFalse(self.client.call("stop", radio="hf")["ptt"])

    def test_a_burst_of_tunings_is_answered_and_the_last_wins(self):
        tunings = range(7000000, 7000300, 10)
        for request in [self.client.request("set_freq", radio="hf", hz=hz) for hz in tunings]:
            self.assertIn(self.client.result(request)["hz"], tunings)
        self.assertEqual(self.shackd.state()["hz"], tunings[-1])

    def test_a_reply_carries_the_id_as_it_was_sent(self):
        for request_id in 0, -7, "caf\u00e9 \"1\"", 2 ** 40:
            self.client.send(json.dumps({"jsonrpc": "2.0", "id": request_id,
                                         "method": "list_radios"}) + "\r\n")
            reply = self.client.read_message()
            self.assertEqual((reply["jsonrpc"], reply["id"]), ("2.0", request_id))

    def test_a_request_without_an_id_is_run_and_not_answered(self):
        self.client.send('{"method":"set_freq","params":{"radio":"hf","hz":7030000}}\n')
        self.shackd.wait_for_state(hz=7030000)
        self.assertEqual(self.client.read_to_end(), "")

    def test_a_client_that_has_finished_sending_gets_its_answer(self):
        self.client.request("set_freq", radio="hf", hz=7030000)
        self.assertEqual(json.loads(self.client.read_to_end())["result"]["hz"], 7030000)


class Errors(JsonTest):
    def test_out_of_range_names_the_range(self):
        error = self.refusal("set_freq", radio="vhf", hz=7000000)
        self.assertEqual((error.code, error.reason), (-32602, "out_of_range"))
        self.assertRegex(error.message, r"vhf tunes 143\.800.* to 148\.195 MHz")

    def test_unknown_method_and_radio(self):
        self.assertEqual(self.refusal("launch").code, -32601)
        self.assertEqual(self.refusal("get_state", radio="uhf").reason, "unknown_radio")
        self.assertEqual(self.refusal("get_state").code, -32602)

    def test_bad_parameters_change_nothing(self):
        before = self.shackd.state()
        for method, params in [("set_freq", {}), ("set_freq", {"hz": None}),
                               ("set_freq", {"hz": -1}), ("set_freq", {"hz": 1e300}),
                               ("set_freq", {"hz": [7030000]}), ("set_mode", {"mode": "LOUD"}),
                               ("set_ptt", {}), ("set_ptt", {"on": "false"})]:
            with self.subTest(method=method, params=params):
                self.assertEqual(self.refusal(method, radio="hf", **params).code, -32602)
        self.assertEqual(self.shackd.state(), before)

    def test_a_bad_line_is_answered_and_the_link_goes_on(self):
        for line, code in [(b"{", -32700), (b"\xff\xfe", -32700), (b'{"id":1} x', -32700),
                           (b"7", -32600), (b"[]", -32600), (b'{"id":1}', -32600),
                           (b'{"id":1,"method":7}', -32600)]:
            with self.subTest(line=line):
                self.client.send(line + b"\n")
                self.assertEqual(self.client.read_message()["error"]["code"], code)
        self.assertEqual(len(self.client.call("list_radios")), 2)


class Subscriptions(JsonTest):
    def test_the_state_comes_now_and_at_each_change(self):
        self.client.call("subscribe")
        self.assertEqual({self.client.next_state()["radio"] for _ in range(2)}, {"hf", "vhf"})
        self.shackd.rigctld("hf").set("F 7030000")
        self.assertEqual(self.client.next_state(hz=7030000)["radio"], "hf")
        self.shackd.rigctld("vhf").set("F 145525000")
        self.assertEqual(self.client.next_state(hz=145525000)["radio"], "vhf")

    def test_one_radio_can_be_chosen(self):
        self.client.call("subscribe", radio="vhf")
        self.client.call("set_freq", radio="hf", hz=7030000)
        self.client.call("set_freq", radio="vhf", hz=145525000)
        states = [x["params"] for x in self.client.notifications if x["method"] == "state"]
        self.assertEqual({state["radio"] for state in states}, {"vhf"})

    def test_a_subscriber_that_never_reads_holds_nobody_up(self):
        self.shackd.json().request("subscribe")
        for mode in ["CW", "LSB"] * 2000:
            self.assertEqual(self.client.call("set_mode", radio="hf", mode=mode)["mode"], mode)


class OtherStations(harness.TestCase):
    def test_the_only_radio_needs_no_name(self):
        state = self.daemon(harness.STOCK).json().call("get_state")
        self.assertEqual((state["radio"], state["assumed"]), ("hf", True))

    def test_a_slow_radio_delays_neither_a_read_nor_another_radio(self):
        link = self.folder / "cat"
        frozen = self.simulator("ft757gx", "--link", link, "--cpu", "1.6")
        shackd = self.daemon(harness.radio("hf", "ft757gx", cat="kenwood", device=link)
                             + harness.radio("other", "ft757gx", simulate="yes"))
        client = shackd.json()
        frozen.popen.send_signal(signal.SIGSTOP)
        self.addCleanup(frozen.popen.send_signal, signal.SIGCONT)
        client.send('{"id":"slow","method":"set_freq","params":{"radio":"hf","hz":7030000}}\n'
                    '{"id":"read","method":"get_state","params":{"radio":"hf"}}\n'
                    '{"id":"other","method":"set_mode","params":{"radio":"other","mode":"CW"}}\n')
        replies = [client.read_message() for _ in range(3)]
        self.assertEqual([(reply["id"], "result" in reply) for reply in replies],
                         [("read", True), ("other", True), ("slow", False)])
