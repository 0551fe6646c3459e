unit_tests += {
  'relay_replies': files('test_replies.c'),
  'relay_station': files('test_station.c'),
  'relay_transmit': files('test_transmit.c'),
}
