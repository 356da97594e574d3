python:
  eqnet:
    make_channel: channel receivers streams seed= **
    make_code: name **
    make_constellation: modulation
    make_demapper: method modulation model= * labels= clip= fit=
    make_detector: method streams modulation model= **
    make_nos: bits streams= crc= model= * decoder= list_size= grow= loops= sorting= score=
    make_quantizer: method streams modulation bits_per_llr= model=
  eqnet.channels:
    CHANNELS: null
    Channel: null
    Channel.draw: uses
    Channel.estimate: h
    ChannelOptions: '**'
    ChannelOptions.antenna_spacing: null
    ChannelOptions.axes: null
    ChannelOptions.coherence: null
    ChannelOptions.delay_spread: null
    ChannelOptions.doppler: null
    ChannelOptions.estimate_error: null
    ChannelOptions.family: null
    ChannelOptions.name: null
    ChannelOptions.options_of: name
    ChannelOptions.polarization: null
    ChannelOptions.relative_to: folder
    ChannelOptions.rx_correlation: null
    ChannelOptions.shuffle: null
    ChannelOptions.subcarrier_spacing: null
    ChannelOptions.subcarriers: null
    ChannelOptions.symbols: null
    ChannelOptions.tx_correlation: null
    ChannelOptions.variable: null
    Impairments: '**'
    Impairments.carrier_offset: null
    Impairments.clip_db: null
    Impairments.clock_offset_ppm: null
    Impairments.dc_offset_db: null
    Impairments.delay: null
    Impairments.gain_db: null
    Impairments.iq_gain_db: null
    Impairments.iq_phase_deg: null
    Impairments.phase_noise_deg: null
    Impairments.redraw: null
    Impairments.sample_rate: null
    MultipathChannel: options receivers streams seed
    MultipathChannel.draw: uses
    MultipathChannel.estimate: h
    MultipathChannel.realise: ''
    Noise: seed=
    Noise.add: signal noise_var
    Noise.draw: '*'
    Paths: delays amplitudes dopplers
    Paths.amplitudes: null
    Paths.delays: null
    Paths.dopplers: null
    Paths.gains: times
    Paths.response: frequencies times=
    SampleChannel: channel receivers transmitters snr_db impairments= seed= amplitude=
    SampleChannel.flush: ''
    SampleChannel.set_snr: snr_db
    load_responses: path receivers streams axes= variable=
    make_channel: channel receivers streams seed= **
    noise_variance: snr_db streams=
  eqnet.coding:
    CODES: null
    Code: null
    Code.decode: llr rv=
    Code.decode_buffer: buffer
    Code.encode: bits rv=
    Code.redundancy_versions: null
    Code.to_buffer: llr rv=
    code_options: name
    make_code: name **
  eqnet.coding.crc:
    make_crc: name
  eqnet.coding.ldpc:
    DECODERS: null
    Decoder: graph k decoder iterations
    Encoder: sums z known
    Encoder.from_checks: rows z known core
    Graph: null
    Row: null
    make_graph: rows z open_edge=
  eqnet.coding.nr:
    transport_block_size: n target_rate
  eqnet.demapping:
    DEMAPPERS: null
    Demapper: null
    Demapper.clip: null
    Demapper.demap: y noise_var out limit
    Demapper.warm_up: ''
    FitOptions: '**'
    FitOptions.activation: null
    FitOptions.background: null
    FitOptions.retrain: null
    FitOptions.seed: null
    FitOptions.symbols: null
    FitOptions.target: null
    FitOptions.units: null
    estimate_noise_var: y modulation
    make_demapper: method modulation model= * labels= clip= fit=
  eqnet.detection:
    DETECTORS: null
    Detector: null
    make_detector: method streams modulation model= **
  eqnet.harq:
    Burst: ids attempts session= floor= max_attempts= length=
    Burst.attempts: null
    Burst.floor: null
    Burst.ids: null
    Burst.join: null
    Burst.leads_to: later
    Burst.length: null
    Burst.max_attempts: null
    Burst.session: null
    Delivery: gap data
    Delivery.data: null
    Delivery.gap: null
    Feedback: ids attempts ok session=
    Feedback.attempts: null
    Feedback.ids: null
    Feedback.ok: null
    Feedback.session: null
    HarqReceiver: link quantizer limit_bytes= threads=
    HarqReceiver.finish: ''
    HarqReceiver.receive: burst llr
    HarqReceiver.waiting: null
    HarqTransmitter: link processes= max_attempts= feedback= session=
    HarqTransmitter.close: ''
    HarqTransmitter.idle: null
    HarqTransmitter.in_flight: null
    HarqTransmitter.next_burst: ''
    HarqTransmitter.receive: feedback
    HarqTransmitter.room: null
    HarqTransmitter.starved: null
    HarqTransmitter.time_out: ''
    HarqTransmitter.write: data
  eqnet.link:
    Link: streams= modulation= code= crc= shuffle= **
    Link.as_blocks: llr
    Link.decode: llr ids= attempts=
    Link.decode_buffer: buffer ids=
    Link.encode: payload ids= attempts=
    Link.to_buffer: llr attempts=
    Link.transmit: payload ids= attempts=
  eqnet.nos:
    Decoded: payload ok confidence residual list_size
    Decoded.confidence: null
    Decoded.list_size: null
    Decoded.ok: null
    Decoded.payload: null
    Decoded.residual: null
    Nos: null
    Nos.decode: y h noise_var
    Nos.decode_in_detail: y h noise_var
    Nos.encode: payload
    bits_to_bytes: bits
    bytes_to_bits: message payload_bits
    make_nos: bits streams= crc= model= * decoder= list_size= grow= loops= sorting= score=
  eqnet.ofdm:
    Blocks: mode burst
    Blocks.burst: null
    Blocks.count: null
    Blocks.mode: null
    Blocks.slots: null
    Blocks.streams: null
    Deframer: receivers
    Deframer.flush: ''
    Deframer.push: samples
    Frame: header position field
    Frame.equalised: points
    Frame.field: null
    Frame.gains_db: ''
    Frame.header: null
    Frame.measurements: ''
    Frame.packets: ''
    Frame.position: null
    Frame.uses: ''
    Framer: symbols= gap= amplitude=
    Framer.blocks: mode burst symbols
    Framer.blocks_per_frame: mode
    Framer.packets: symbols
    Framer.packets_per_frame: slots
    Mode: streams modulation code
    Mode.code: null
    Mode.modulation: null
    Mode.of: link
    Mode.streams: null
    Mode.uses: null
    Packets: streams slots count
    Packets.count: null
    Packets.slots: null
    Packets.streams: null
  eqnet.quantization:
    QUANTIZERS: null
    Quantizer: null
    Quantizer.compress: llr
    Quantizer.decompress: data uses out=
    make_quantizer: method streams modulation bits_per_llr= model=
  eqnet.recordings:
    Recording: path sample_format= channels=
    Recording.close: ''
    RecordingWriter: path channels sample_rate frequency=
    RecordingWriter.close: ''
    RecordingWriter.write: samples
  eqnet.simulation:
    Sweep: study journal= fresh=
    Sweep.progress: null
    Sweep.run: workers= scheduler= on_progress=
    error_rates: sweep
    load_study: scenario cases= only= **
    losses: sweep
    shipped_scenarios: ''
  eqnet.softbits:
    read_soft_bits: path quantizer
    write_soft_bits: path quantizer llr
  eqnet.wifi:
    PcapWriter: file start_time=
    PcapWriter.write: frame
    SAMPLE_RATE: null
    WifiFrame: data fcs_ok position mode snr_db carrier_offset
    WifiFrame.carrier_offset: null
    WifiFrame.data: null
    WifiFrame.fcs_ok: null
    WifiFrame.mode: null
    WifiFrame.position: null
    WifiFrame.snr_db: null
    WifiReceiver: antennas= method= sample_rate=
    WifiReceiver.flush: ''
    WifiReceiver.push: samples
  gnuradio.eqnet:
    BlockError: null
    channel_decoder: code= * rv= threads= tuning= **
    channel_decoder.erasures: null
    channel_decoder.error: null
    channel_decoder.raise_if_failed: ''
    channel_encoder: code= * rv= tuning= **
    channel_encoder.error: null
    channel_encoder.raise_if_failed: ''
    file_receiver: path * length= quiet=
    file_receiver.error: null
    file_receiver.raise_if_failed: ''
    file_sender: path
    file_sender.error: null
    file_sender.raise_if_failed: ''
    harq_buffer: streams= modulation= code= quantizer= bits_per_llr= model= * limit_bytes= threads= tuning=
      **
    harq_buffer.error: null
    harq_buffer.raise_if_failed: ''
    harq_buffer.status: ''
    harq_transmitter: streams= modulation= code= * processes= max_attempts= feedback= timeout= session=
      tuning= **
    harq_transmitter.error: null
    harq_transmitter.raise_if_failed: ''
    llr_dequantizer: streams= modulation= method= bits_per_llr= model= * threads= tuning=
    llr_dequantizer.error: null
    llr_dequantizer.raise_if_failed: ''
    llr_quantizer: streams= modulation= method= bits_per_llr= model= * threads= tuning=
    llr_quantizer.error: null
    llr_quantizer.raise_if_failed: ''
    mimo_channel: streams= receivers= snr_db= channel= seed= * tuning= **
    mimo_channel.error: null
    mimo_channel.raise_if_failed: ''
    mimo_channel.set_snr_db: snr_db
    mimo_detector: streams= receivers= modulation= method= noise_var= model= * clip= threads= tuning=
      **
    mimo_detector.erasures: null
    mimo_detector.error: null
    mimo_detector.raise_if_failed: ''
    mimo_detector.set_clip: clip
    mimo_detector.set_noise_var: noise_var
    mimo_mapper: streams= modulation= * tuning=
    mimo_mapper.error: null
    mimo_mapper.raise_if_failed: ''
    nos_decoder: bits= streams= receivers= crc= noise_var= model= * threads= tuning= **
    nos_decoder.error: null
    nos_decoder.raise_if_failed: ''
    nos_decoder.set_noise_var: noise_var
    nos_encoder: bits= streams= crc= model= * tuning=
    nos_encoder.error: null
    nos_encoder.raise_if_failed: ''
    ofdm_channel: transmitters= receivers= snr_db= channel= seed= * amplitude= tuning= **
    ofdm_channel.error: null
    ofdm_channel.raise_if_failed: ''
    ofdm_deframer: streams= receivers= modulation= code= slots= * tuning=
    ofdm_deframer.error: null
    ofdm_deframer.raise_if_failed: ''
    ofdm_deframer.status: ''
    ofdm_framer: streams= modulation= code= slots= * symbols= gap= amplitude= length_tag= timed_rate=
      tail= tuning=
    ofdm_framer.error: null
    ofdm_framer.raise_if_failed: ''
    ofdm_receiver: streams= receivers= modulation= code= detector= quantizer= bits_per_llr= * detector_model=
      quantizer_model= limit_bytes= threads= tuning=
    ofdm_receiver.error: null
    ofdm_receiver.error_status: ''
    ofdm_receiver.harq: null
    ofdm_receiver.raise_if_failed: ''
    ofdm_receiver.signal_status: ''
    ofdm_transmitter: streams= modulation= code= * feedback= max_attempts= processes= timeout= session=
      tuning= **
    ofdm_transmitter.error: null
    ofdm_transmitter.harq: null
    ofdm_transmitter.raise_if_failed: ''
    recording_sink: path channels= sample_rate= frequency=
    recording_sink.error: null
    recording_sink.raise_if_failed: ''
    recording_source: path channels= sample_format= * quiet=
    recording_source.error: null
    recording_source.raise_if_failed: ''
    soft_demapper: modulation= method= noise_var= model= * labels= estimate_noise= train= clip= threads=
      tuning= **
    soft_demapper.erasures: null
    soft_demapper.error: null
    soft_demapper.noise_var: null
    soft_demapper.raise_if_failed: ''
    soft_demapper.set_clip: clip
    soft_demapper.set_noise_var: noise_var
blocks:
  eqnet_channel_decoder:
    bits_per_symbol: []
    code: [wifi-648-1/2, wifi-648-2/3, wifi-648-3/4, wifi-648-5/6, wifi-1296-1/2, wifi-1296-2/3, wifi-1296-3/4,
      wifi-1296-5/6, wifi-1944-1/2, wifi-1944-2/3, wifi-1944-3/4, wifi-1944-5/6, dvbs2-16200-1/4, dvbs2-16200-1/3,
      dvbs2-16200-2/5, dvbs2-16200-1/2, dvbs2-16200-3/5, dvbs2-16200-2/3, dvbs2-16200-3/4, dvbs2-16200-4/5,
      dvbs2-16200-5/6, dvbs2-16200-8/9, dvbs2-64800-1/4, dvbs2-64800-1/3, dvbs2-64800-2/5, dvbs2-64800-1/2,
      dvbs2-64800-3/5, dvbs2-64800-2/3, dvbs2-64800-3/4, dvbs2-64800-4/5, dvbs2-64800-5/6, dvbs2-64800-8/9,
      dvbs2-64800-9/10, nr, polar]
    decoder: [layered, sum-product]
    inputs: []
    iterations: []
    k: []
    layers: []
    list_size: []
    n: []
    outputs: []
    rnti: []
    rv: []
    scrambling_id: []
    threads: []
    tuning: [throughput, latency]
  eqnet_channel_encoder:
    bits_per_symbol: []
    code: [wifi-648-1/2, wifi-648-2/3, wifi-648-3/4, wifi-648-5/6, wifi-1296-1/2, wifi-1296-2/3, wifi-1296-3/4,
      wifi-1296-5/6, wifi-1944-1/2, wifi-1944-2/3, wifi-1944-3/4, wifi-1944-5/6, dvbs2-16200-1/4, dvbs2-16200-1/3,
      dvbs2-16200-2/5, dvbs2-16200-1/2, dvbs2-16200-3/5, dvbs2-16200-2/3, dvbs2-16200-3/4, dvbs2-16200-4/5,
      dvbs2-16200-5/6, dvbs2-16200-8/9, dvbs2-64800-1/4, dvbs2-64800-1/3, dvbs2-64800-2/5, dvbs2-64800-1/2,
      dvbs2-64800-3/5, dvbs2-64800-2/3, dvbs2-64800-3/4, dvbs2-64800-4/5, dvbs2-64800-5/6, dvbs2-64800-8/9,
      dvbs2-64800-9/10, nr, polar]
    inputs: []
    k: []
    layers: []
    n: []
    outputs: []
    rnti: []
    rv: []
    scrambling_id: []
    tuning: [throughput, latency]
  eqnet_file_receiver:
    inputs: []
    outputs: []
    path: []
  eqnet_file_sender:
    inputs: []
    outputs: []
    path: []
  eqnet_harq_buffer:
    bits_per_llr: []
    code: [wifi-648-1/2, wifi-648-2/3, wifi-648-3/4, wifi-648-5/6, wifi-1296-1/2, wifi-1296-2/3, wifi-1296-3/4,
      wifi-1296-5/6, wifi-1944-1/2, wifi-1944-2/3, wifi-1944-3/4, wifi-1944-5/6, dvbs2-16200-1/4, dvbs2-16200-1/3,
      dvbs2-16200-2/5, dvbs2-16200-1/2, dvbs2-16200-3/5, dvbs2-16200-2/3, dvbs2-16200-3/4, dvbs2-16200-4/5,
      dvbs2-16200-5/6, dvbs2-16200-8/9, dvbs2-64800-1/4, dvbs2-64800-1/3, dvbs2-64800-2/5, dvbs2-64800-1/2,
      dvbs2-64800-3/5, dvbs2-64800-2/3, dvbs2-64800-3/4, dvbs2-64800-4/5, dvbs2-64800-5/6, dvbs2-64800-8/9,
      dvbs2-64800-9/10, nr, polar]
    decoder: [layered, sum-product]
    inputs: []
    iterations: []
    k: []
    limit_bytes: []
    list_size: []
    model: []
    modulation: [qpsk, 16qam, 64qam, 256qam, 1024qam]
    n: []
    outputs: [feedback]
    quantizer: [eqnet, max-mi, uniform, none]
    rnti: []
    scrambling_id: []
    streams: []
    threads: []
    tuning: [throughput, latency]
  eqnet_harq_transmitter:
    code: [wifi-648-1/2, wifi-648-2/3, wifi-648-3/4, wifi-648-5/6, wifi-1296-1/2, wifi-1296-2/3, wifi-1296-3/4,
      wifi-1296-5/6, wifi-1944-1/2, wifi-1944-2/3, wifi-1944-3/4, wifi-1944-5/6, dvbs2-16200-1/4, dvbs2-16200-1/3,
      dvbs2-16200-2/5, dvbs2-16200-1/2, dvbs2-16200-3/5, dvbs2-16200-2/3, dvbs2-16200-3/4, dvbs2-16200-4/5,
      dvbs2-16200-5/6, dvbs2-16200-8/9, dvbs2-64800-1/4, dvbs2-64800-1/3, dvbs2-64800-2/5, dvbs2-64800-1/2,
      dvbs2-64800-3/5, dvbs2-64800-2/3, dvbs2-64800-3/4, dvbs2-64800-4/5, dvbs2-64800-5/6, dvbs2-64800-8/9,
      dvbs2-64800-9/10, nr, polar]
    feedback: ['True', 'False']
    inputs: [feedback]
    k: []
    max_attempts: []
    modulation: [qpsk, 16qam, 64qam, 256qam, 1024qam]
    n: []
    outputs: []
    processes: []
    rnti: []
    scrambling_id: []
    streams: []
    timeout: []
    tuning: [throughput, latency]
  eqnet_llr_dequantizer:
    bits_per_llr: []
    inputs: []
    method: [eqnet, max-mi, uniform]
    model: []
    modulation: [qpsk, 16qam, 64qam, 256qam, 1024qam]
    outputs: []
    streams: []
    threads: []
    tuning: [throughput, latency]
  eqnet_llr_quantizer:
    bits_per_llr: []
    inputs: []
    method: [eqnet, max-mi, uniform]
    model: []
    modulation: [qpsk, 16qam, 64qam, 256qam, 1024qam]
    outputs: []
    streams: []
    threads: []
    tuning: [throughput, latency]
  eqnet_mimo_channel:
    axes: []
    channel: [awgn, rayleigh, etu, tdl-a, tdl-b, tdl-c, tdl-d, tdl-e, cdl-a, cdl-b, cdl-c, cdl-d, cdl-e,
      file]
    coherence: []
    delay_spread: []
    doppler: []
    estimate_error: []
    inputs: [snr_db]
    outputs: []
    path: []
    receivers: []
    rx_correlation: []
    seed: []
    snr_db: []
    streams: []
    tuning: [throughput, latency]
    tx_correlation: []
    variable: []
  eqnet_mimo_detector:
    clip: []
    demapper: [exact, maxlog, llrnet]
    inputs: [noise_var]
    iterations: []
    k: []
    method: [eqnet, exact, maxlog, kbest, ep, ep-pairs, lmmse, mmse-sic, zf-sic]
    model: []
    modulation: [qpsk, 16qam, 64qam, 256qam, 1024qam]
    noise_var: []
    outputs: []
    receivers: []
    streams: []
    threads: []
    tuning: [throughput, latency]
  eqnet_mimo_mapper:
    inputs: []
    modulation: [qpsk, 16qam, 64qam, 256qam, 1024qam]
    outputs: []
    streams: []
    tuning: [throughput, latency]
  eqnet_nos_decoder:
    bits: []
    crc: [crc11, crc6, none]
    decoder: [kbest, neural]
    grow: []
    inputs: [noise_var]
    list_size: []
    loops: []
    model: []
    noise_var: []
    outputs: [pdus, failed]
    receivers: []
    score: [whitened, paper]
    sorting: [per-branch, per-layer]
    streams: []
    threads: []
    tuning: [throughput, latency]
  eqnet_nos_encoder:
    bits: []
    crc: [crc11, crc6, none]
    inputs: [pdus]
    model: []
    outputs: [refused]
    streams: []
    tuning: [throughput, latency]
  eqnet_ofdm_channel:
    amplitude: []
    axes: []
    carrier_offset: []
    channel: [awgn, rayleigh, etu, tdl-a, tdl-b, tdl-c, tdl-d, tdl-e, cdl-a, cdl-b, cdl-c, cdl-d, cdl-e,
      file]
    clip_db: []
    clock_offset_ppm: []
    dc_offset_db: []
    delay: []
    delay_spread: []
    doppler: []
    gain_db: []
    inputs: [snr_db]
    iq_gain_db: []
    iq_phase_deg: []
    outputs: []
    path: []
    phase_noise_deg: []
    receivers: []
    redraw: []
    sample_rate: []
    seed: []
    snr_db: []
    transmitters: []
    tuning: [throughput, latency]
    variable: []
  eqnet_ofdm_deframer:
    code: [wifi-648-1/2, wifi-648-2/3, wifi-648-3/4, wifi-648-5/6, wifi-1296-1/2, wifi-1296-2/3, wifi-1296-3/4,
      wifi-1296-5/6, wifi-1944-1/2, wifi-1944-2/3, wifi-1944-3/4, wifi-1944-5/6, dvbs2-16200-1/4, dvbs2-16200-1/3,
      dvbs2-16200-2/5, dvbs2-16200-1/2, dvbs2-16200-3/5, dvbs2-16200-2/3, dvbs2-16200-3/4, dvbs2-16200-4/5,
      dvbs2-16200-5/6, dvbs2-16200-8/9, dvbs2-64800-1/4, dvbs2-64800-1/3, dvbs2-64800-2/5, dvbs2-64800-1/2,
      dvbs2-64800-3/5, dvbs2-64800-2/3, dvbs2-64800-3/4, dvbs2-64800-4/5, dvbs2-64800-5/6, dvbs2-64800-8/9,
      dvbs2-64800-9/10, nr, polar]
    inputs: []
    k: []
    modulation: [qpsk, 16qam, 64qam, 256qam, 1024qam]
    n: []
    outputs: [constellation, channel]
    payload: [blocks, packets]
    receivers: []
    slots: []
    streams: []
    tuning: [throughput, latency]
  eqnet_ofdm_framer:
    amplitude: []
    code: [wifi-648-1/2, wifi-648-2/3, wifi-648-3/4, wifi-648-5/6, wifi-1296-1/2, wifi-1296-2/3, wifi-1296-3/4,
      wifi-1296-5/6, wifi-1944-1/2, wifi-1944-2/3, wifi-1944-3/4, wifi-1944-5/6, dvbs2-16200-1/4, dvbs2-16200-1/3,
      dvbs2-16200-2/5, dvbs2-16200-1/2, dvbs2-16200-3/5, dvbs2-16200-2/3, dvbs2-16200-3/4, dvbs2-16200-4/5,
      dvbs2-16200-5/6, dvbs2-16200-8/9, dvbs2-64800-1/4, dvbs2-64800-1/3, dvbs2-64800-2/5, dvbs2-64800-1/2,
      dvbs2-64800-3/5, dvbs2-64800-2/3, dvbs2-64800-3/4, dvbs2-64800-4/5, dvbs2-64800-5/6, dvbs2-64800-8/9,
      dvbs2-64800-9/10, nr, polar]
    gap: []
    inputs: []
    k: []
    length_tag: []
    modulation: [qpsk, 16qam, 64qam, 256qam, 1024qam]
    n: []
    outputs: []
    payload: [blocks, packets]
    slots: []
    streams: []
    symbols: []
    tail: []
    timed_rate: []
    tuning: [throughput, latency]
  eqnet_ofdm_receiver:
    bits_per_llr: []
    code: [wifi-648-1/2, wifi-648-2/3, wifi-648-3/4, wifi-648-5/6, wifi-1296-1/2, wifi-1296-2/3, wifi-1296-3/4,
      wifi-1296-5/6, wifi-1944-1/2, wifi-1944-2/3, wifi-1944-3/4, wifi-1944-5/6, dvbs2-16200-1/4, dvbs2-16200-1/3,
      dvbs2-16200-2/5, dvbs2-16200-1/2, dvbs2-16200-3/5, dvbs2-16200-2/3, dvbs2-16200-3/4, dvbs2-16200-4/5,
      dvbs2-16200-5/6, dvbs2-16200-8/9, dvbs2-64800-1/4, dvbs2-64800-1/3, dvbs2-64800-2/5, dvbs2-64800-1/2,
      dvbs2-64800-3/5, dvbs2-64800-2/3, dvbs2-64800-3/4, dvbs2-64800-4/5, dvbs2-64800-5/6, dvbs2-64800-8/9,
      dvbs2-64800-9/10, nr, polar]
    detector: [eqnet, exact, maxlog, kbest, ep, ep-pairs, lmmse, mmse-sic, zf-sic]
    detector_model: []
    inputs: []
    k: []
    limit_bytes: []
    modulation: [qpsk, 16qam, 64qam, 256qam, 1024qam]
    n: []
    outputs: [feedback, constellation, channel]
    quantizer: [eqnet, max-mi, uniform, none]
    quantizer_model: []
    receivers: []
    streams: []
    threads: []
    tuning: [throughput, latency]
  eqnet_ofdm_transmitter:
    amplitude: []
    code: [wifi-648-1/2, wifi-648-2/3, wifi-648-3/4, wifi-648-5/6, wifi-1296-1/2, wifi-1296-2/3, wifi-1296-3/4,
      wifi-1296-5/6, wifi-1944-1/2, wifi-1944-2/3, wifi-1944-3/4, wifi-1944-5/6, dvbs2-16200-1/4, dvbs2-16200-1/3,
      dvbs2-16200-2/5, dvbs2-16200-1/2, dvbs2-16200-3/5, dvbs2-16200-2/3, dvbs2-16200-3/4, dvbs2-16200-4/5,
      dvbs2-16200-5/6, dvbs2-16200-8/9, dvbs2-64800-1/4, dvbs2-64800-1/3, dvbs2-64800-2/5, dvbs2-64800-1/2,
      dvbs2-64800-3/5, dvbs2-64800-2/3, dvbs2-64800-3/4, dvbs2-64800-4/5, dvbs2-64800-5/6, dvbs2-64800-8/9,
      dvbs2-64800-9/10, nr, polar]
    feedback: ['False', 'True']
    gap: []
    inputs: [feedback]
    k: []
    length_tag: []
    max_attempts: []
    modulation: [qpsk, 16qam, 64qam, 256qam, 1024qam]
    n: []
    outputs: []
    processes: []
    streams: []
    symbols: []
    tail: []
    timed_rate: []
    timeout: []
    tuning: [throughput, latency]
  eqnet_recording_sink:
    channels: []
    frequency: []
    inputs: []
    outputs: []
    path: []
    sample_rate: []
  eqnet_recording_source:
    channels: []
    inputs: []
    outputs: []
    path: []
    sample_format: [sigmf, cf32_le, ci16_le, ci8, cu8]
  eqnet_soft_demapper:
    activation: [relu, tanh]
    clip: []
    constellation: []
    estimate_noise: ['False', 'True']
    inputs: [noise_var]
    method: [llrnet, exact, maxlog]
    model: []
    modulation: [bpsk, qpsk, 8psk, 16qam, 64qam, 256qam, 1024qam, 16apsk-2/3, 16apsk, 16apsk-4/5, 16apsk-5/6,
      16apsk-8/9, 16apsk-9/10, 32apsk, 32apsk-4/5, 32apsk-5/6, 32apsk-8/9, 32apsk-9/10, custom]
    noise_var: []
    outputs: []
    retrain: ['True', 'False']
    symbols: []
    target: [exact, maxlog]
    threads: []
    train: ['False', 'True']
    tuning: [throughput, latency]
commands:
  doctor:
    arguments: 0
    flags: [--speed, --json]
    needed: []
  grc:
    arguments: 1
    flags: [--list]
    needed: []
  link:
    arguments: 2
    flags: [--snr, --channel, --seed, --streams, --receivers, --modulation, --code, --detector, --quantizer,
      --bits-per-llr, --detector-model, --quantizer-model, --max-attempts, --buffer-mib, --coherence,
      --delay-spread, --doppler, --estimate-error, --axes, --variable, --ofdm, --impairments, --threads,
      --json]
    needed: []
  models:
    arguments: 0
    flags: [--json]
    needed: []
  rx:
    arguments: 1
    flags: [--from, --freq, --frequency, --rate, --gain, --port, --antennas, --receivers, --format, --acks,
      --detector, --quantizer, --bits-per-llr, --detector-model, --quantizer-model, --threads, --wait,
      --timeout, --json]
    needed: [--from]
  sim:
    arguments: 1
    flags: [--out, --workers, --scheduler, --case, --only, --snr, --errors, --blocks, --seed, --channel,
      --axes, --variable, --fresh, --json]
    needed: []
  train:
    arguments: 1
    flags: [--out, --name, --streams, --modulation, --bits-per-llr, --channel, --axes, --receivers, --from,
      --steps, --seed, --overwrite, --json]
    needed: []
  tx:
    arguments: 1
    flags: [--to, --freq, --frequency, --rate, --gain, --port, --streams, --modulation, --code, --symbols,
      --repeat, --acks, --max-attempts, --wait, --snr, --channel, --delay-spread, --doppler, --axes, --variable,
      --impairments, --receivers, --seed, --json]
    needed: [--to]
  wifi:
    arguments: 1
    flags: [--pcap, --format, --rate, --antennas, --demapper, --keep-bad, --json]
    needed: []
