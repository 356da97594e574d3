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
  hide: ${ 'part' if channel.startswith(('etu', 'tdl', 'cdl')) else 'all' }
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
- ${ channel != 'file' or path.lower().endswith(('.npz', '.npy', '.mat')) }
- ${ 0 <= delay_spread <= 1e-3 and 0 <= doppler <= 1e5 }
- ${ 0 < sample_rate <= 1e10 and amplitude > 0 and seed >= 0 }
- ${ abs(carrier_offset) <= 32 and abs(clock_offset_ppm) <= 1000 }
- ${ 0 <= phase_noise_deg <= 90 }
- ${ dc_offset_db is None or dc_offset_db <= 60 }
- ${ abs(iq_gain_db) <= 20 and abs(iq_phase_deg) <= 45 }
- ${ clip_db is None or -40 <= clip_db <= 100 }
- ${ 0 <= delay <= 1e7 and abs(gain_db) <= 200 }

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
        sample_rate=${sample_rate},
        % endif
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
        tuning='${tuning}',
    )
  callbacks:
  - set_snr_db(${snr_db})

documentation: >-
  A channel for samples: multipath between all antennas, noise, and the faults of two radios. The
  same seed gives the same stream. No tag passes.


  tx and rx: a stream for each antenna. SNR: in dB on a subcarrier at one receive antenna, for
  inputs of the given RMS amplitude. It can change while the graph runs, from a variable or as a
  number sent to snr_db.


  Sample Rate turns delays and Doppler into samples. With Doppler one channel moves on for ever.
  Without, each burst can have a new one; 32 samples of silence end a burst.


  Carrier Offset: in units of 1/64 of the sample rate. Phase Noise: the RMS step in 80 samples. DC
  Offset: against the mean received signal. Clip Level: the amplifier's limit above the RMS. Gain:
  on signal and noise alike.


  Tuning: Throughput uses buffers of a few MB and large calls. Latency keeps GNU Radio's small
  buffers.

file_format: 1
