<?xml version="1.0" standalone="no"?>
<!DOCTYPE service-group SYSTEM "avahi-service.dtd">
<!--
  Announces shackd on the local network. Once "listen" lets other computers in, copy this file to
  /etc/avahi/services/shackd.service. The ports must be those of /etc/shackd.conf. If the panel
  has a certificate, change _http to _https.
-->
<service-group>
  <name replace-wildcards="yes">shackd on %h</name>
  <service>
    <type>_http._tcp</type>
    <port>8530</port>
    <txt-record>path=/</txt-record>
  </service>
  <service>
    <type>_shackd._tcp</type>
    <port>4530</port>
  </service>
</service-group>
