{% import "formal/handshake.v" as handshake %}
{% import "formal/progress.v" as progress %}
{% import "formal/recovery.v" as recovery %}
// The claims about {{ "the four tops" if link else name ~ "_encoder and " ~ name ~ "_decoder" }} that `make formal` proves. A wire with the
// attribute hierconn is the signal of that name inside the core.
//
{% include "verilog/banner.v" %}
{% for top in [encoder, decoder] %}
{% if top.claims.kind != "instant" or not plain %}

{{ handshake.claims(top) }}
{% endif %}
{% if top.claims.kind != "instant" %}

{{ recovery.claims(top) }}
{% endif %}
{% if top.claims.progress %}

{{ progress.claims(top) }}
{% endif %}
{% endfor %}
{% for top in ([link.transmitter, link.receiver] if link else []) %}

{{ handshake.claims(top) }}
{% endfor %}
{% if round_trip %}

{% include "formal/round_trip.v" %}
{% endif %}
