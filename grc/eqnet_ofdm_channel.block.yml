id: eqnet_ofdm_channel
label: OFDM Channel
category: '[EQ-Net]/OFDM'
flags: [python]

parameters:
- id: transmitters
  label: Transmit Antennas
  dtype: int
  default: '2'
- id: receivers
  label: Receive Antennas
  dtype: int
  default: '2'
- id: snr_db
  label: SNR (dB)
  dtype: real
  default: '25'
- id: channel
  label: Channel
  dtype: enum
  default: tdl-a
  options: [awgn, rayleigh, etu, tdl-a, tdl-b, tdl-c, tdl-d, tdl-e, cdl-a, cdl-b, cdl-c, cdl-d,
    cdl-e, file]
  option_labels: [AWGN, Rayleigh, ETU, TDL-A, TDL-B, TDL-C, TDL-D, TDL-E, CDL-A, CDL-B, CDL-C,
    CDL-D, CDL-E, Measured (file)]
- id: path
  label: Channel File
  dtype: file_open
  default: ''
  hide: ${ 'none' if channel == 'file' else 'all' }
- id: axes
  label: File Axes (optional)
  dtype: string
  default: ''
  hide: ${ 'part' if channel == 'file' else 'all' }
- id: variable
  label: File Variable (optional)
  dtype: string
  default: ''
  hide: ${ 'part' if channel == 'file' else 'all' }
- id: delay_spread
  label: Delay Spread (s)
  dtype: real
  default: 30e-9
  hide: ${ 'part' if channel.startswith(('tdl', 'cdl')) else 'all' }
- id: doppler
  label: Doppler (Hz)
  dtype: real
  default: '0'
  hide: ${ 'part' if channel.startswith(('etu', 'tdl', 'cdl')) else 'all' }
- id: sample_rate
  label: Sample Rate
  dtype: real
  default: 20e6
  hide: ${ 'none' if moving_hz or antenna_offset_hz else 'part' }
- id: redraw
  label: New Channel Each Burst
  dtype: bool
  default: 'True'
  hide: part
- id: amplitude
  label: Input RMS Amplitude
  dtype: real
  default: '0.25'
  hide: part
- id: seed
  label: Seed
  dtype: int
  default: '0'
  hide: part
- id: carrier_offset
  label: Carrier Offset (subcarriers)
  category: Radios
  dtype: real
  default: '0'
  hide: ${ 'none' if carrier_offset else 'part' }
- id: clock_offset_ppm
  label: Clock Offset (ppm)
  category: Radios
  dtype: real
  default: '0'
  hide: ${ 'none' if clock_offset_ppm else 'part' }
- id: phase_noise_deg
  label: Phase Noise (deg/symbol)
  category: Radios
  dtype: real
  default: '0'
  hide: ${ 'none' if phase_noise_deg else 'part' }
- id: dc_offset_db
  label: DC Offset (dB or None)
  category: Radios
  dtype: raw
  default: None
  hide: ${ 'none' if dc_offset_db else 'part' }
- id: iq_gain_db
  label: IQ Gain (dB)
  category: Radios
  dtype: real
  default: '0'
  hide: ${ 'none' if iq_gain_db else 'part' }
- id: iq_phase_deg
  label: IQ Phase (deg)
  category: Radios
  dtype: real
  default: '0'
  hide: ${ 'none' if iq_phase_deg else 'part' }
- id: clip_db
  label: Clip Level (dB or None)
  category: Radios
  dtype: raw
  default: None
  hide: ${ 'none' if clip_db else 'part' }
- id: delay
  label: Delay (samples)
  category: Radios
  dtype: real
  default: '0'
  hide: ${ 'none' if delay else 'part' }
- id: gain_db
  label: Gain (dB)
  category: Radios
  dtype: real
  default: '0'
  hide: ${ 'none' if gain_db else 'part' }
- id: tx_iq_gain_db
  label: Transmit IQ Gain (dB)
  category: Radios
  dtype: real
  default: '0'
  hide: ${ 'none' if tx_iq_gain_db else 'part' }
- id: tx_iq_phase_deg
  label: Transmit IQ Phase (deg)
  category: Radios
  dtype: real
  default: '0'
  hide: ${ 'none' if tx_iq_phase_deg else 'part' }
- id: iq_swap
  label: I and Q Swapped
  category: Radios
  dtype: bool
  default: 'False'
  hide: ${ 'none' if iq_swap else 'part' }
- id: rx_clip_db
  label: Receive Clip (dB or None)
  category: Radios
  dtype: raw
  default: None
  hide: ${ 'none' if rx_clip_db is not None else 'part' }
- id: antenna_offset_hz
  label: Antenna Offset (Hz)
  category: Radios
  dtype: real
  default: '0'
  hide: ${ 'none' if antenna_offset_hz else 'part' }
- id: moving_hz
  label: Motion (Hz of Doppler)
  category: Air
  dtype: real
  default: '0'
  hide: ${ 'none' if moving_hz else 'part' }
- id: moving_share
  label: Moving Share of Power
  category: Air
  dtype: real
  default: '0.2'
  hide: ${ 'part' if moving_hz else 'all' }
- id: moving_echoes
  label: Moving Echoes
  category: Air
  dtype: int
  default: '1'
  hide: ${ 'part' if moving_hz else 'all' }
- id: moving_delay
  label: Last Echo (samples)
  category: Air
  dtype: real
  default: '5'
  hide: ${ 'part' if moving_hz else 'all' }
- id: tone_db
  label: Tone (dB or None)
  category: Air
  dtype: raw
  default: None
  hide: ${ 'none' if tone_db is not None else 'part' }
- id: tone_frequency
  label: Tone Frequency (subcarriers)
  category: Air
  dtype: real
  default: '9.4'
  hide: ${ 'part' if tone_db is not None else 'all' }
- id: neighbour_db
  label: Neighbour (dB or None)
  category: Air
  dtype: raw
  default: None
  hide: ${ 'none' if neighbour_db is not None else 'part' }
- id: gain_step_db
  label: Gain Step (dB)
  category: Mishaps
  dtype: real
  default: '0'
  hide: ${ 'none' if gain_step_db else 'part' }
- id: gain_step_every
  label: Step Every (samples)
  category: Mishaps
  dtype: int
  default: '6000'
  hide: ${ 'part' if gain_step_db else 'all' }
- id: drop_samples
  label: Dropped Samples
  category: Mishaps
  dtype: int
  default: '0'
  hide: ${ 'none' if drop_samples else 'part' }
- id: drop_every
  label: Drop Every (samples)
  category: Mishaps
  dtype: int
  default: '27000'
  hide: ${ 'part' if drop_samples else 'all' }
- id: late_samples
  label: Last Antenna Late (samples)
  category: Mishaps
  dtype: int
  default: '0'
  hide: ${ 'none' if late_samples else 'part' }
- id: late_from
  label: Late From (sample)
  category: Mishaps
  dtype: int
  default: '27000'
  hide: ${ 'part' if late_samples else 'all' }
- id: dead_receiver
  label: Dead Receive Antenna
  category: Mishaps
  dtype: int
  default: '0'
  hide: ${ 'none' if dead_receiver else 'part' }
- id: dead_transmitter
  label: Dead Transmit Antenna
  category: Mishaps
  dtype: int
  default: '0'
  hide: ${ 'none' if dead_transmitter else 'part' }
- id: tuning
  label: Tuning
  category: Performance
  dtype: enum
  default: throughput
  options: [throughput, latency]
  option_labels: [Throughput, Latency]
  hide: part

inputs:
- label: tx
  dtype: complex
  multiplicity: ${ transmitters }
- domain: message
  id: snr_db
  optional: true

outputs:
- label: rx
  dtype: complex
  multiplicity: ${ receivers }

asserts:
- ${ 1 <= transmitters <= 16 and 1 <= receivers <= 16 }
- ${ snr_db >= -300 }
- ${ channel != 'file' or path.lower().endswith(('.npz', '.npy', '.mat', '.dat', '.pcap')) }
- ${ 0 <= delay_spread <= 1e-3 and 0 <= doppler <= 1e5 }
- ${ 0 < sample_rate <= 1e10 and amplitude > 0 and seed >= 0 }
- ${ abs(carrier_offset) <= 32 and abs(clock_offset_ppm) <= 1000 }
- ${ 0 <= phase_noise_deg <= 90 }
- ${ dc_offset_db is None or dc_offset_db <= 60 }
- ${ abs(iq_gain_db) <= 20 and abs(iq_phase_deg) <= 45 }
- ${ clip_db is None or -40 <= clip_db <= 100 }
- ${ 0 <= delay <= 1e7 and abs(gain_db) <= 200 }
- ${ abs(tx_iq_gain_db) <= 20 and abs(tx_iq_phase_deg) <= 45 }
- ${ rx_clip_db is None or -40 <= rx_clip_db <= 100 }
- ${ abs(antenna_offset_hz) <= 1e6 }
- ${ 0 <= moving_hz <= 1e5 and 0 <= moving_share <= 1 }
- ${ 1 <= moving_echoes <= 16 and 0 <= moving_delay <= 900 }
- ${ (tone_db is None or tone_db <= 60) and abs(tone_frequency) <= 32 }
- ${ neighbour_db is None or neighbour_db <= 60 }
- ${ abs(gain_step_db) <= 60 and gain_step_every >= 1 }
- ${ 0 <= drop_samples <= 1e7 and drop_every >= 1 }
- ${ 0 <= late_samples <= 1e6 and late_from >= 0 }
- ${ 0 <= dead_receiver <= receivers and 0 <= dead_transmitter <= transmitters }

templates:
  imports: from gnuradio import eqnet
  make: |-
    eqnet.ofdm_channel(
        transmitters=${transmitters},
        receivers=${receivers},
        snr_db=${snr_db},
        % if channel == 'file':
        channel=${path},
        axes=${axes} or None,
        variable=${variable} or None,
        % else:
        channel='${channel}',
        % endif
        % if channel.startswith(('tdl', 'cdl')):
        delay_spread=${delay_spread},
        % endif
        % if channel.startswith(('etu', 'tdl', 'cdl')):
        doppler=${doppler},
        % endif
        sample_rate=${sample_rate},
        redraw=${redraw},
        amplitude=${amplitude},
        seed=${seed},
        carrier_offset=${carrier_offset},
        clock_offset_ppm=${clock_offset_ppm},
        phase_noise_deg=${phase_noise_deg},
        dc_offset_db=${dc_offset_db},
        iq_gain_db=${iq_gain_db},
        iq_phase_deg=${iq_phase_deg},
        clip_db=${clip_db},
        delay=${delay},
        gain_db=${gain_db},
        tx_iq_gain_db=${tx_iq_gain_db},
        tx_iq_phase_deg=${tx_iq_phase_deg},
        iq_swap=${iq_swap},
        rx_clip_db=${rx_clip_db},
        antenna_offset_hz=${antenna_offset_hz},
        moving_hz=${moving_hz},
        moving_share=${moving_share},
        moving_echoes=${moving_echoes},
        moving_delay=${moving_delay},
        tone_db=${tone_db},
        tone_frequency=${tone_frequency},
        neighbour_db=${neighbour_db},
        gain_step_db=${gain_step_db},
        gain_step_every=${gain_step_every},
        drop_samples=${drop_samples},
        drop_every=${drop_every},
        late_samples=${late_samples},
        late_from=${late_from},
        dead_receiver=${dead_receiver},
        dead_transmitter=${dead_transmitter},
        tuning='${tuning}',
    )
  callbacks:
  - set_snr_db(${snr_db})

documentation: >-
  A channel for samples: multipath between all antennas, motion, interference, noise, and the faults
  of two radios. The same seed gives the same stream. No tag passes.


  tx and rx: a stream for each antenna. SNR: in dB on a subcarrier at one receive antenna, for
  inputs of the given RMS amplitude. It can change while the graph runs, from a variable or as a
  number sent to snr_db.


  Sample Rate turns delays and Doppler into samples. With Doppler one channel moves on for ever.
  Without, each burst can have a new one; 32 samples of silence end a burst.


  Carrier Offset: in units of 1/64 of the sample rate. Phase Noise: the RMS step in 80 samples. DC
  Offset: against the mean received signal. Clip Level: the amplifier's limit above the RMS. Gain:
  on signal and noise alike. Receive Clip: the converters' limit on I and on Q, above the mean
  received signal. Antenna Offset: each receive antenna hears the carrier this much higher than the
  one before it.


  Air: Motion adds moving paths to any channel, with the given share of the power. One echo fades
  the whole band together, and several are evenly spaced. The Tone and the Neighbour, which is white
  noise, each come from one direction, at a level against the mean received signal.


  Mishaps: the signal's gain steps down or up and back; all antennas lose samples again and again;
  the last receive antenna falls behind once and for all. Dead antennas are numbered from 1, and 0
  means none.


  Tuning: Throughput uses buffers of a few MB and large calls. Latency keeps GNU Radio's small
  buffers.

file_format: 1
